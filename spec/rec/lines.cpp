#include "spec/rec/lines.hpp"

#include "spec/rec/scanner.hpp"

#include <boost/spirit/home/x3.hpp>

namespace imi::spec::rec {
namespace {

namespace x3 = boost::spirit::x3;

/// A space of any script.
struct Blank : x3::parser<Blank> {
  using attribute_type = x3::unused_type;
  [[maybe_unused]] static constexpr bool has_attribute = false;

  template <typename... Rest>
  bool parse(const char*& first, const char* last, Rest&&...) const {
    const std::size_t length = blank_length({first, last});
    first += length;
    return length > 0;
  }
};

/// A name, added to a list.
struct NameInto : x3::parser<NameInto> {
  using attribute_type = x3::unused_type;
  [[maybe_unused]] static constexpr bool has_attribute = false;

  NameInto(const Location& where, std::vector<Location>& list) : line(&where), names(&list) {}

  template <typename Context, typename RuleContext, typename Attribute>
  bool parse(const char*& first, const char* last, const Context& context, RuleContext& /*rule*/,
             Attribute& /*attribute*/) const {
    x3::skip_over(first, last, context);
    const auto length = static_cast<std::uint32_t>(name_length({first, last}));
    if (length == 0) {
      return false;
    }
    const auto begin = static_cast<std::uint32_t>(first - line->source->text().data());
    names->push_back({line->source, {begin, begin + length}});
    first += length;
    return true;
  }

  const Location* line;
  std::vector<Location>* names;
};

/// Fails the line, saying that `what` was wanted, unless `parser` matches.
template <typename Parser>
auto required(const char* what, const Parser& parser) {
  return x3::expect[x3::rule<struct Required>{what} = parser];
}

template <typename Parser>
void parse_line(const Location& line, const Parser& parser) {
  const std::string_view text = text_at(line);
  const char* first = text.data();
  const auto end = x3::eoi | '%' | '#';
  try {
    x3::phrase_parse(first, text.data() + text.size(),
                     parser >> required("the end of the line", end), Blank{});
  } catch (const x3::expectation_failure<const char*>& failure) {
    const auto offset = static_cast<std::uint32_t>(failure.where() - line.source->text().data());
    Scanner({line.source, {offset, line.span.end}}).expected(failure.which());
  }
}

} // namespace

Header parse_header(const Location& line) {
  std::vector<Location> names;
  const NameInto name(line, names);
  parse_line(line, "REC-SPEC" >> required("the spec's name", name) >> -(':' >> *name));
  return {names.front(), {names.begin() + 1, names.end()}};
}

Location parse_include(const Location& line) {
  Location file = line;
  const auto keep = [&](const auto& context) {
    const char* start = line.source->text().data();
    file.span = {static_cast<std::uint32_t>(x3::_attr(context).begin() - start),
                 static_cast<std::uint32_t>(x3::_attr(context).end() - start)};
  };
  const auto quoted = x3::lexeme['"' >> x3::raw[+~x3::char_('"')][keep] >> '"'];
  parse_line(line, "#include" >> required("a file's name in double quotes", quoted));
  return file;
}

std::vector<Location> parse_sorts(const Location& line) {
  std::vector<Location> sorts;
  parse_line(line, required("a sort's name", +NameInto(line, sorts)));
  return sorts;
}

std::vector<SymbolDeclaration> parse_symbols(const Location& line, SymbolKind kind) {
  std::vector<Location> names;
  std::vector<Location> sorts;
  const NameInto sort(line, sorts);
  parse_line(line, required("a symbol's name", +NameInto(line, names)) >>
                       required("`:`", x3::lit(':')) >> *sort >>
                       required("a sort or `->`", x3::lit("->")) >> required("a sort", sort));
  std::vector<SymbolDeclaration> symbols;
  symbols.reserve(names.size());
  for (const Location& name : names) {
    symbols.push_back({name, kind, {sorts.begin(), sorts.end() - 1}, sorts.back()});
  }
  return symbols;
}

std::vector<VariableDeclaration> parse_variables(const Location& line, std::size_t scope) {
  std::vector<Location> names;
  std::vector<Location> sorts;
  parse_line(line, required("a variable's name", +NameInto(line, names)) >>
                       required("`:`", x3::lit(':')) >> required("a sort", NameInto(line, sorts)));
  std::vector<VariableDeclaration> variables;
  variables.reserve(names.size());
  for (const Location& name : names) {
    variables.push_back({name, sorts.front(), scope});
  }
  return variables;
}

} // namespace imi::spec::rec
