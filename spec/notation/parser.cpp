#include "spec/notation/parser.hpp"

#include "spec/notation/expression_builder.hpp"
#include "spec/notation/lexemes.hpp"

#include <boost/spirit/home/x3/auxiliary/eps.hpp>
#include <boost/spirit/home/x3/nonterminal.hpp>
#include <boost/spirit/home/x3/operator.hpp>
#include <fmt/core.h>

namespace imi::spec::notation {
namespace grammar {
namespace {

using x3::eps;

constexpr Lexeme name{&Scanner::name, "a name"};
constexpr Lexeme numeral{&Scanner::numeral, "a numeral"};
constexpr Lexeme string{&Scanner::string, "a string"};
constexpr Lexeme text{&Scanner::text, "a string"};
constexpr Lexeme identifier{&Scanner::identifier, ""};
constexpr Lexeme regex{&Scanner::regex, "a regular expression between slashes"};
constexpr Lexeme quotation{&Scanner::quotation, ""};
constexpr Lexeme binary_operator{&Scanner::binary_operator, "an operator"};
constexpr Lexeme conditional{&Scanner::conditional, ""};
constexpr Lexeme end{&Scanner::end, "the end of the item"};
constexpr Fixed comma = sign(",");
constexpr Fixed colon = sign(":");
constexpr Fixed equals = sign("=");
constexpr Fixed open = sign("(");
constexpr Fixed close = sign(")");

// Sorts, attributes and declarations.

constexpr x3::rule<class SortRule, SortExpression> sort{"sort"};
constexpr x3::rule<class AttributeRule, Attribute> attribute{"attribute"};
constexpr x3::rule<class AttributesRule, Attributes> attributes{"attributes"};
constexpr x3::rule<class ParameterRule, ParameterSort> parameter{"parameter"};
constexpr x3::rule<class DomainRule, std::vector<ParameterSort>> domain{"domain"};
constexpr x3::rule<class ProfileRule, Profile> profile{"profile"};
constexpr x3::rule<class SymbolsRule, SymbolDeclaration> symbols{"symbols"};
constexpr x3::rule<class VariablesRule, VariableDeclaration> variables{"variables"};

constexpr auto enter_sort = [](auto& context) {
  Scanner& scanner = scanner_of(context);
  if (++scanner.sort_depth > max_sort_nesting) {
    refuse_at_limit(scanner.locate(scanner.last()),
                    fmt::format("the sort is nested more than {} deep", max_sort_nesting));
  }
};
constexpr auto leave_sort = [](auto& context) { --scanner_of(context).sort_depth; };

constexpr auto sort_def = called("a sort", name)[set(&SortExpression::name)] >>
                          -(unlisted(open)[enter_sort] >>
                            sort[add(&SortExpression::arguments)] % comma >> close[leave_sort]);
constexpr auto set_value = set(&Attribute::value);
constexpr auto attribute_def = called("an attribute", name)[set(&Attribute::name)] >>
                               -(unlisted(name)[set_value] | unlisted(numeral)[set_value] |
                                 unlisted(string)[set_value]);
constexpr auto attributes_def = *(unlisted(sign("[")) >> attribute[collect] % comma >> sign("]"));
constexpr auto parameter_def =
    -(unlisted(keyword("lazy")) >> &unlisted(name))[set(&ParameterSort::lazy, true)] >>
    sort[set(&ParameterSort::sort)];
constexpr auto domain_def = -(parameter[collect] % comma) >> sign("->");
constexpr auto profile_def = -domain[set(&Profile::parameters)] >> sort[set(&Profile::result)];
constexpr auto symbols_def = name[add(&SymbolDeclaration::names)] % comma >> colon >>
                             profile[set(&SymbolDeclaration::profile)] >>
                             attributes[set(&SymbolDeclaration::attributes)] >> end;
constexpr auto variables_def = name[add(&VariableDeclaration::names)] % comma >>
                               -(colon >> sort[set(&VariableDeclaration::sort)]) >> end;

BOOST_SPIRIT_DEFINE(sort, attribute, attributes, parameter, domain, profile, symbols, variables)

// Terms. A term is a flat run of operands and of what may stand between them; the builder knows
// which brackets are open.

using Builder = ExpressionBuilder;
using Enclosure = ExpressionBuilder::Enclosure;

constexpr x3::rule<class CalleeRule, Callee> callee{"callee"};
constexpr x3::rule<class ChainRule, Builder> chain{"chain"};
constexpr x3::rule<class TermRule, Expression> term{"term"};

void check_depth(const Builder& builder, const Scanner& scanner) {
  if (builder.depth() > max_term_nesting) {
    refuse_at_limit(scanner.locate(scanner.last()),
                    fmt::format("the term is nested more than {} deep", max_term_nesting));
  }
}

constexpr auto build(void (Builder::*step)(Span)) {
  return [step](auto& context) {
    (x3::_val(context).*step)(scanner_of(context).last());
    check_depth(x3::_val(context), scanner_of(context));
  };
}

template <typename Value>
constexpr auto build(void (Builder::*step)(Value, Span)) {
  return [step](auto& context) {
    (x3::_val(context).*step)(std::move(x3::_attr(context)), scanner_of(context).last());
    check_depth(x3::_val(context), scanner_of(context));
  };
}

constexpr auto within(Enclosure enclosure) {
  return eps[([enclosure](auto& context) {
    x3::_pass(context) = x3::_val(context).enclosure() == enclosure;
  })];
}

constexpr auto is_whole = [](auto& context) { x3::_pass(context) = x3::_val(context).is_whole(); };
constexpr auto finish = [](auto& context) { x3::_val(context) = x3::_attr(context).finish(); };

constexpr auto prefix = unlisted(sign("-"))[build(&Builder::add_negation)] |
                        unlisted(open)[build(&Builder::open_group)] |
                        conditional[build(&Builder::open_conditional)] |
                        (callee >> unlisted(open) >> !unlisted(close))[build(&Builder::open_call)];
constexpr auto atom =
    (callee >> -(unlisted(open) >> close))[build(&Builder::add_callee)] |
    unlisted(numeral)[build(&Builder::add_integer)] | unlisted(text)[build(&Builder::add_string)] |
    identifier[build(&Builder::add_identifier)] | quotation[build(&Builder::add_quotation)];
constexpr auto suffix =
    (within(Enclosure::call) >> close[build(&Builder::close)]) |
    (within(Enclosure::group) >> -(unlisted(colon) >> sort >> &close)[build(&Builder::ascribe)] >>
     close[build(&Builder::close)]);
constexpr auto infix =
    binary_operator[build(&Builder::add_binary_operator)] |
    ((within(Enclosure::call) >> comma) | (within(Enclosure::condition) >> keyword("then")) |
     (within(Enclosure::consequent) >> keyword("else")))[build(&Builder::separate)];
constexpr auto operand = *prefix >> atom >> *suffix;

constexpr auto callee_def =
    called("a term", name)[set(&Callee::name)] >> -quotation[set(&Callee::quotation)];
// The builder cannot take a step back, so a missing operand must fail the whole term.
constexpr auto chain_def = operand >> *(infix >> operand) >> eps[is_whole];
constexpr auto term_def = chain[finish];

BOOST_SPIRIT_DEFINE(callee, chain, term)

// Equations and tests.

constexpr x3::rule<class LabelRule, Word> label{"label"};
constexpr x3::rule<class ConditionRule, Premise> condition{"condition"};
constexpr x3::rule<class BindingRule, Premise> binding{"binding"};
constexpr x3::rule<class EquationRule, Equation> equation{"equation"};
constexpr x3::rule<class ProgramTestRule, TestCase> program_test{"program test"};
constexpr x3::rule<class TermTestRule, TestCase> term_test{"term test"};

constexpr auto label_def = unlisted(name) >> unlisted(colon);
constexpr auto condition_def = term[set(&Premise::subject)];
constexpr auto binding_def = term[set(&Premise::pattern)] >> equals >> term[set(&Premise::subject)];
constexpr auto equation_def = -label[set(&Equation::label)] >> term[set(&Equation::left)] >>
                              equals >> term[set(&Equation::right)] >>
                              *((keyword("if") >> condition[add(&Equation::premises)] % comma) |
                                (keyword("where") >> binding[add(&Equation::premises)] % comma)) >>
                              -unlisted(keyword("otherwise"))[set(&Equation::otherwise, true)] >>
                              attributes[set(&Equation::attributes)] >> end;

constexpr auto fails = keyword("fails") >> text[set(&TestCase::failure)];
constexpr auto program_test_def =
    -label[set(&TestCase::label)] >>
    unlisted(keyword("run")) >> quotation[set(&TestCase::program)] >>
    -(keyword("input") >> text[set(&TestCase::input)]) >>
    ((keyword("prints") >> text[set(&TestCase::output)] >> -fails) | fails) >> end;
constexpr auto term_test_def = -label[set(&TestCase::label)] >> term[set(&TestCase::term)] >>
                               ((equals >> term[set(&TestCase::expected)]) | fails) >> end;

BOOST_SPIRIT_DEFINE(label, condition, binding, equation, program_test, term_test)

// Tokens and syntax.

constexpr x3::rule<class TokenRule, TokenDeclaration> token{"token"};
constexpr x3::rule<class CommentRule, CommentDeclaration> comment{"comment"};
constexpr x3::rule<class PartRule, Part> part{"part"};
constexpr x3::rule<class AlternativeRule, Alternative> alternative{"alternative"};
constexpr x3::rule<class ProductionsRule, SyntaxRule> productions{"productions"};

constexpr auto token_def = called("a token class", name)[set(&TokenDeclaration::name)] >> colon >>
                           sort[set(&TokenDeclaration::sort)] >> equals >>
                           regex[set(&TokenDeclaration::pattern)] >>
                           attributes[set(&TokenDeclaration::attributes)] >> end;
constexpr auto comment_def = keyword("comment") >> string[set(&CommentDeclaration::open)] >>
                             -string[set(&CommentDeclaration::close)] >>
                             attributes[set(&CommentDeclaration::attributes)] >> end;

constexpr auto repeated(Fixed mark, Repetition repetition) {
  return mark[set(&Part::repetition, repetition)];
}

constexpr auto optional_mark = repeated(unlisted(sign("?")), Repetition::optional);
constexpr auto part_def =
    -unlisted(sign("~"))[set(&Part::glued, true)] >>
    ((string[set(&Part::word)] >> eps[set(&Part::is_literal, true)] >> -optional_mark) |
     (name[set(&Part::word)] >> -(optional_mark | repeated(unlisted(sign("*")), Repetition::any) |
                                  repeated(unlisted(sign("+")), Repetition::some))) |
     (unlisted(sign("{")) >> name[set(&Part::word)] >> string[set(&Part::separator)] >> sign("}") >>
      (repeated(sign("*"), Repetition::any) | repeated(sign("+"), Repetition::some))));
constexpr auto alternative_def = -label[set(&Alternative::label)] >>
                                 *part[add(&Alternative::parts)] >>
                                 attributes[set(&Alternative::attributes)];
constexpr auto productions_def = called("a nonterminal", name)[set(&SyntaxRule::nonterminal)] >>
                                 sign("::=") >> -unlisted(sign("|")) >>
                                 alternative[add(&SyntaxRule::alternatives)] % sign("|") >> end;

BOOST_SPIRIT_DEFINE(token, comment, part, alternative, productions)

// The header.

constexpr x3::rule<class FormalRule, ModuleParameter> formal{"formal parameter"};
constexpr x3::rule<class HeadingRule, Heading> heading{"heading"};
constexpr x3::rule<class OperatorRule, SortExpression> operator_argument{"operator"};
constexpr x3::rule<class ImportRule, Import> import_item{"import"};
constexpr x3::rule<class RunRule, Run> run{"run"};

constexpr auto formal_def = name[set(&ModuleParameter::name)] >>
                            -(colon >> profile[set(&ModuleParameter::profile)]);
constexpr auto heading_def =
    name[set(&Heading::name)] >>
    -(open >> formal[add(&Heading::parameters)] % (comma | sign(";")) >> close) >> end;
constexpr auto operator_argument_def = unlisted(binary_operator)[set(&SortExpression::name)];
constexpr auto add_argument = add(&Import::arguments);
constexpr auto import_item_def =
    keyword("import") >> (called("a module", name)[set(&Import::target)] |
                          (called("a file name in quotes", string)[set(&Import::target)] >>
                           eps[set(&Import::is_file, true)])) >>
    -(open >> (operator_argument[add_argument] | sort[add_argument]) % comma >> close) >> end;
constexpr auto run_def = keyword("run") >> called("a variable", name)[set(&Run::variable)] >> equals
                         >> term[set(&Run::result)] >> end;

BOOST_SPIRIT_DEFINE(formal, heading, operator_argument, import_item, run)

// Items, each added to the file.

constexpr auto header_item =
    import_item[add(&File::imports)] | run[add(&File::runs)] |
    (keyword("start") >> name[add(&File::starts)] >> end) |
    (keyword("extension") >> string[add(&File::extensions)] % comma >> end);
constexpr auto tokens_item =
    token[add(&File::tokens)] | comment[add(&File::comments)] |
    (keyword("keywords") >> keyword("any-case")[set(&File::keywords_in_any_case, true)] >> end);

bool parse_in(const Item& item, Input& input, File& file) {
  const auto parse = [&](const auto& parser) {
    const char* first = input.text + item.span.begin;
    const char* const last = input.text + item.span.end;
    return parser.parse(first, last, x3::make_context<Input>(input), file, x3::unused);
  };
  switch (item.section) {
  case Section::language:
  case Section::module:
    return item.follows_word ? parse(heading[add(&File::headings)]) : parse(header_item);
  case Section::tokens:
    return parse(tokens_item);
  case Section::syntax:
    return parse(productions[add(&File::rules)]);
  case Section::sorts:
    return parse(sort[add(&File::sorts)] % comma >> end);
  case Section::constructors:
    return parse(symbols[add(&File::constructors)]);
  case Section::operations:
    return parse(symbols[add(&File::operations)]);
  case Section::variables:
    return parse(variables[add(&File::variables)]);
  case Section::axioms:
    return parse(equation[add(&File::axioms)]);
  case Section::semantics:
    return parse(equation[add(&File::axioms)] | symbols[add(&File::semantic_functions)]);
  case Section::laws:
    return parse(equation[add(&File::laws)]);
  case Section::tests:
    return parse(program_test[add(&File::tests)] | term_test[add(&File::tests)]);
  case Section::terms:
    return parse((term >> &end)[add(&File::terms)]);
  }
  return false;
}

} // namespace
} // namespace grammar

std::optional<Diagnostic> parse_item(const Item& item, File& file) {
  grammar::Input input{file.source->text().data(), Scanner(file.source, item.span)};
  try {
    if (grammar::parse_in(item, input, file)) {
      return std::nullopt;
    }
  } catch (const LexicalError& error) {
    return error.diagnostic;
  }
  return input.scanner.syntax_error();
}

} // namespace imi::spec::notation
