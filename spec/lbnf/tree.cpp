#include "spec/lbnf/tree.hpp"

#include "spec/characters.hpp"

#include <boost/spirit/home/x3.hpp>
#include <fmt/core.h>

namespace imi::spec::lbnf {
namespace {

namespace x3 = boost::spirit::x3;
using Kind = Node::Kind;
using Iterator = const char*;

/// The nodes that are open, outermost first. The parsers build the tree here, not in attributes.
struct TreeBuilder {
  SourcePtr source;
  std::vector<Node> open{1};

  [[nodiscard]] Span span(Iterator begin, Iterator end) const {
    const Iterator start = source->text().data();
    return {static_cast<std::uint32_t>(begin - start), static_cast<std::uint32_t>(end - start)};
  }
};

template <typename Context>
TreeBuilder& builder_in(const Context& context) {
  return x3::get<TreeBuilder>(context);
}

/// Makes a parser of a function `(Iterator& first, Iterator last, context) -> bool`.
template <typename Function>
struct Custom : x3::parser<Custom<Function>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  constexpr explicit Custom(Function function) : function(function) {}

  template <typename Context, typename Outer, typename Attribute>
  bool parse(Iterator& first, const Iterator& last, const Context& context, Outer&,
             Attribute&) const {
    x3::skip_over(first, last, context);
    return function(first, last, context);
  }

  Function function;
};

Character character_between(Iterator first, Iterator last) {
  return first == last ? Character{0, 0} : character_at({first, last}, 0);
}

constexpr auto character_if(bool (*test)(char32_t)) {
  return Custom([test](Iterator& first, Iterator last, const auto&) {
    const Character character = character_between(first, last);
    const bool matches = character.size > 0 && test(character.code);
    first += matches ? character.size : 0;
    return matches;
  });
}

std::string text_of(Kind kind, std::string_view written) {
  if (kind != Kind::string && kind != Kind::character) {
    return normalise_name(written);
  }
  std::string text;
  for (std::size_t i = 1; i + 1 < written.size(); ++i) {
    const bool is_escape = written[i] == '\\';
    i += is_escape ? 1 : 0;
    const std::size_t index = std::string_view("tnvfr").find(written[i]);
    text += is_escape && index != std::string::npos ? static_cast<char>('\t' + index) : written[i];
  }
  return text;
}

/// Makes a node of what the subject matches, whose parts are the nodes that the subject makes.
template <typename Subject>
constexpr auto node(Kind kind, Subject subject) {
  return Custom([kind, subject](Iterator& first, Iterator last, const auto& context) {
    TreeBuilder& builder = builder_in(context);
    const Iterator begin = first;
    constexpr unsigned nodes_per_bracket = 4;
    if (builder.open.size() > std::size_t{max_nesting} * nodes_per_bracket) {
      refuse_at_limit({builder.source, builder.span(begin, begin)},
                      fmt::format("brackets are nested past the limit of {}", max_nesting));
    }
    builder.open.push_back({kind});
    const bool matches = subject.parse(first, last, context, x3::unused, x3::unused);
    Node made = std::move(builder.open.back());
    builder.open.pop_back();
    if (matches) {
      made.span = builder.span(begin, first);
      made.text = made.parts.empty() ? text_of(kind, {begin, first}) : "";
      builder.open.back().parts.push_back(std::move(made));
    }
    return matches;
  });
}

/// Refuses the file at the next character, with the message.
constexpr auto failure(const char* message) {
  return Custom([message](Iterator& first, Iterator last, const auto& context) -> bool {
    const TreeBuilder& builder = builder_in(context);
    const Character found = character_between(first, last);
    const bool is_stray = found.code >= 0x80 && !is_letter(found.code);
    refuse(builder.source, builder.span(first, first + found.size),
           is_stray ? unexpected_character_message({first, last}, 0) : message);
  });
}

bool continues_name(char32_t code) {
  return is_letter(code) || is_digit(code) || is_combining_mark(code) || code == U'_' ||
         code == U'\'';
}

bool may_be_quoted(char32_t code) {
  return code != Character::undecodable && code != U'\n';
}

constexpr auto keyword(const char* word) {
  return x3::lexeme[x3::lit(word) >> !character_if(continues_name)];
}

const auto block_comment = "{-" >> *(x3::standard::char_ - "-}") >> "-}";
const auto skipper = character_if(is_space) | "--" >> *(x3::standard::char_ - '\n') | block_comment;

const auto quoted_character = -x3::lit('\\') >> character_if(may_be_quoted);
const auto digits = +character_if(is_digit);
const auto word = x3::lexeme[character_if(is_letter) >> *character_if(continues_name)];
const auto name = node(Kind::name, word);
const auto integer = node(Kind::integer, x3::lexeme[digits]);
const auto decimal =
    node(Kind::decimal, x3::lexeme[digits >> '.' >> digits >> -('e' >> -x3::lit('-') >> digits)]);
const auto character = node(Kind::character, x3::lexeme['\'' >> quoted_character >> '\'']);
const auto string =
    node(Kind::string, x3::lexeme['"' >> *(quoted_character - '"') >>
                                  ('"' | failure("this string is not closed on its line"))]);

const auto a_name = name | failure("expected a name");
const auto a_string = string | failure("expected a string");
const auto closing_round = ')' | failure("expected \")\"");
const auto closing_square = ']' | failure("expected \"]\"");
const auto derives = "::=" | failure("expected \"::=\"");

const x3::rule<struct Category> category = "category";
const x3::rule<struct Items> items = "items";
const x3::rule<struct Expression> expression = "expression";
const x3::rule<struct Regular> regular = "regular expression";

const auto a_category = category | failure("expected a category");
const auto category_def = name | node(Kind::list, '[' >> a_category >> closing_square);
const auto items_def = node(Kind::items, *(string | category));

const auto an_expression = expression | failure("expected an expression");
const auto operand =
    name | decimal | integer | character | string |
    node(Kind::list, '[' >> -(expression >> *(',' >> an_expression)) >> closing_square) |
    '(' >> an_expression >> closing_round;
const auto application = node(Kind::call, name >> +operand) | operand;
const auto expression_def = node(Kind::cons, application % ':');

const auto a_regular = regular | failure("expected a regular expression");
const auto regular_atom = character | name | node(Kind::any_of, '[' >> a_string >> closing_square) |
                          node(Kind::all_of, '{' >> a_string >> ('}' | failure("expected \"}\""))) |
                          '(' >> a_regular >> closing_round;
const auto repetition =
    node(Kind::repetition, regular_atom >> *node(Kind::name, x3::lit('*') | '+' | '?'));
const auto regular_def =
    node(Kind::choice, node(Kind::difference, node(Kind::sequence, +repetition) % '-') % '|');

BOOST_SPIRIT_DEFINE(category, items, expression, regular)

const auto label = name | node(Kind::no_label, x3::lit('_')) |
                   node(Kind::nil_label, x3::lit('[') >> ']') |
                   node(Kind::cons_label, x3::lit('(') >> ':' >> ')') |
                   node(Kind::singleton_label, x3::lit('(') >> ':' >> '[' >> ']' >> ')');
const auto labelled_rule = label >> ('.' | failure("expected \".\" after the label")) >> a_category
                           >> derives >> items;
const auto list_macro = -node(Kind::nonempty, keyword("nonempty")) >> a_category >> a_string;

const auto definition =
    &keyword("layout") >>
        failure("`layout` is not supported: imi's grammars do not see indentation, so write the "
                "braces and semicolons") |
    node(Kind::comment, keyword("comment") >> a_string >> -string) |
    node(Kind::internal, keyword("internal") >> (labelled_rule | failure("expected a label"))) |
    node(Kind::token, -keyword("position") >> keyword("token") >> a_name >> a_regular) |
    node(Kind::entrypoints, keyword("entrypoints") >> a_category % ',') |
    node(Kind::separator, keyword("separator") >> list_macro) |
    node(Kind::terminator, keyword("terminator") >> list_macro) |
    node(Kind::coercions,
         keyword("coercions") >> a_name >> (integer | failure("expected the highest level"))) |
    node(Kind::rules, keyword("rules") >> a_name >> derives >> items % '|') |
    node(Kind::define, keyword("define") >> a_name >> *name >> ('=' | failure("expected \"=\"")) >>
                           an_expression) |
    node(Kind::rule, labelled_rule);

const auto unclosed_comment = &x3::lit("{-") >> failure("this comment is never closed");
const auto file = *(';' |
                    definition >> (';' | x3::eoi | unclosed_comment | failure("expected \";\""))) >>
                  (x3::eoi | unclosed_comment | failure("expected a label or a pragma"));

} // namespace

Node parse_file(const SourcePtr& source) {
  TreeBuilder builder{source};
  Iterator first = source->text().data();
  x3::phrase_parse(first, first + source->text().size(), x3::with<TreeBuilder>(builder)[file],
                   skipper);
  return std::move(builder.open.front());
}

} // namespace imi::spec::lbnf
