#include "library/typeset/rows.hpp"

#include "library/prelude.hpp"
#include "spec/print.hpp"
#include "spec/traversal.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <map>

namespace imi::library::typeset {
namespace {

void append(Line& line, const Line& more) {
  line.insert(line.end(), more.begin(), more.end());
}

Line variable_name(const std::string& name) {
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  Line line{{Style::variable, name.substr(0, digits)}};
  if (digits < name.size()) {
    line.push_back({Style::subscript, name.substr(digits)});
  }
  return line;
}

/// Lets the plain printers place lines that are laid out already: each is printed as a variable
/// whose name is its number between two NULs, which no source holds.
class Placeholders {
public:
  spec::Term add(Line line) {
    variables_.push_back({'\0' + std::to_string(lines_.size()) + '\0'});
    lines_.push_back(std::move(line));
    return spec::Term::variable(static_cast<spec::VariableId>(lines_.size() - 1));
  }

  [[nodiscard]] std::span<const spec::Variable> variables() const { return variables_; }

  /// `lay_out_rest` is given the text between them.
  Line expand(std::string_view text,
              const std::function<Line(std::string_view)>& lay_out_rest) const {
    Line line;
    for (bool is_number = false; !text.empty(); is_number = !is_number) {
      const std::string_view part = text.substr(0, text.find('\0'));
      text.remove_prefix(std::min(text.size(), part.size() + 1));
      std::size_t index = lines_.size();
      if (is_number) {
        std::from_chars(part.data(), part.data() + part.size(), index);
      }
      append(line, index < lines_.size() ? lines_[index] : lay_out_rest(part));
    }
    return line;
  }

private:
  std::vector<spec::Variable> variables_;
  std::vector<Line> lines_;
};

Piece builtin_word(std::string_view word) {
  const std::map<std::string_view, std::string_view> signs{{"==", "="}, {"!=", "≠"}, {"<=", "≤"},
                                                           {">=", "≥"}, {"<", "<"},  {">", ">"},
                                                           {"*", "×"},  {"-", "−"}};
  if (const auto sign = signs.find(word); sign != signs.end()) {
    return {Style::sign, std::string(sign->second)};
  }
  const bool is_keyword =
      word == "if" || word == "then" || word == "else" || word == "and" || word == "or";
  return {is_keyword ? Style::keyword : Style::plain, std::string(word)};
}

Piece declaring(Piece name) {
  name.declares = true;
  return name;
}

std::string attributes_of(const spec::Production& production) {
  constexpr std::array associativities{"priority", "left", "right", "non-assoc"};
  std::string text;
  if (production.priority || production.associativity != spec::Associativity::unspecified) {
    text = associativities.at(static_cast<std::size_t>(production.associativity));
    text += production.priority ? fmt::format(" {}", *production.priority) : "";
  }
  for (const std::string& literal : production.not_before) {
    text += fmt::format("{}not before {}", text.empty() ? "" : ", ", literal);
  }
  return production.is_internal ? "internal" : text;
}

} // namespace

Piece Rows::sort_name(spec::SortId id) const {
  const spec::Sort& sort = signature_.sort(id);
  const bool is_shown = id >= spec::first_declared_sort && !is_in_prelude(spec_, sort.location);
  return {Style::sort, sort.name, is_shown ? fmt::format("sort-{}", id) : ""};
}

Piece Rows::symbol_name(spec::SymbolId id) const {
  const spec::Symbol& symbol = signature_.symbol(id);
  const bool is_shown =
      id >= signature_.first_declared_symbol() && !is_in_prelude(spec_, symbol.location);
  return {Style::symbol, symbol.name, is_shown ? fmt::format("symbol-{}", id) : ""};
}

Row Rows::token_class(const spec::TokenClass& token) const {
  return {.left = {{Style::sort, token.name}},
          .sign = "=",
          .right = {{Style::code, token.pattern}},
          .tag = {sort_name(token.sort)}};
}

Row Rows::production(const spec::Production& production) const {
  const spec::Grammar& grammar = spec_.grammar;
  const auto nonterminal_name = [&](spec::NonterminalId id) {
    return Piece{Style::sort, grammar.nonterminals[id].name,
                 sort_name(grammar.nonterminals[id].sort).anchor};
  };
  Row row{.left = {declaring(nonterminal_name(production.nonterminal))}, .sign = "::="};
  for (const spec::GrammarSymbol& symbol : production.symbols) {
    if (!row.right.empty()) {
      row.right.push_back(symbol.glued ? Piece{Style::sign, "·"} : Piece{Style::plain, " "});
    }
    if (symbol.kind == spec::GrammarSymbol::Kind::literal) {
      row.right.push_back({Style::code, symbol.text});
    } else if (symbol.kind == spec::GrammarSymbol::Kind::token) {
      row.right.push_back({Style::sort, grammar.tokens[symbol.index].name});
    } else {
      row.right.push_back(nonterminal_name(symbol.index));
    }
  }
  if (row.right.empty()) {
    row.right.push_back({Style::sign, "ε"});
  }
  if (const std::string attributes = attributes_of(production); !attributes.empty()) {
    row.tag.push_back(
        {Style::plain, attributes + (production.action.is_application() ? "; " : "")});
  }
  if (production.action.is_application()) {
    row.tag.push_back(declaring(symbol_name(production.action.symbol())));
  }
  return row;
}

Row Rows::sort(spec::SortId id) const {
  return {.right = {declaring(sort_name(id))}};
}

Row Rows::profile(spec::SymbolId id) const {
  const spec::Symbol& symbol = signature_.symbol(id);
  Row row{.left = {declaring(symbol_name(id))}, .sign = ":"};
  for (const spec::Parameter& parameter : symbol.parameters) {
    if (parameter.lazy) {
      row.right.push_back({Style::keyword, "lazy "});
    }
    const bool is_last = &parameter == &symbol.parameters.back();
    append(row.right, {sort_name(parameter.sort), {Style::plain, is_last ? " " : ", "}});
  }
  append(row.right, {{Style::sign, "→"}, {Style::plain, " "}, sort_name(symbol.result)});
  if (symbol.is_partial || symbol.is_endless) {
    row.tag = {{Style::plain, !symbol.is_endless  ? "partial"
                              : symbol.is_partial ? "partial, endless"
                                                  : "endless"}};
  }
  return row;
}

Row Rows::equation(const spec::Axiom& axiom) const {
  Row row{.left = term(axiom.left, axiom), .sign = "≈", .right = term(axiom.right, axiom)};
  for (const spec::Condition& condition : axiom.conditions) {
    Line line{{Style::keyword, condition.is_test() ? "if " : "where "}};
    if (!condition.is_test()) {
      append(line, term(condition.pattern, axiom));
      append(line, {{Style::plain, " "}, {Style::sign, "≈"}, {Style::plain, " "}});
    }
    append(line, term(condition.subject, axiom));
    row.conditions.push_back(std::move(line));
  }
  if (axiom.otherwise) {
    row.conditions.push_back({{Style::keyword, "otherwise"}});
  }
  // The tag is the axiom's label or, for a semantic equation, its production's.
  const spec::Term& left = axiom.left;
  if (!axiom.name.empty() && axiom.name.find('.') == std::string::npos) {
    row.tag = {{Style::plain, axiom.name}};
  } else if (left.is_application() && signature_.symbol(left.symbol()).is_semantic &&
             !left.arguments().empty() && left[0].is_application()) {
    row.tag = {symbol_name(left[0].symbol())};
  }
  return row;
}

Line Rows::term(const spec::Term& whole, const spec::Axiom& axiom) const {
  Placeholders placeholders;
  std::map<std::string, Piece, std::less<>> names;
  const spec::Term skeleton = spec::replace_subterms(whole, [&](const spec::Term& part) {
    if (Line line = special_term(part, axiom); !line.empty()) {
      return placeholders.add(std::move(line));
    }
    if (part.is_application() && part.symbol() >= signature_.first_declared_symbol()) {
      names.try_emplace(signature_.symbol(part.symbol()).name, symbol_name(part.symbol()));
    }
    return spec::Term();
  });
  const auto lay_out_words = [&](std::string_view text) {
    Line line;
    while (!text.empty()) {
      const std::string_view word =
          text.substr(0, std::max<std::size_t>(1, text.find_first_of(" (),")));
      text.remove_prefix(word.size());
      const auto name = names.find(word);
      line.push_back(name != names.end() ? name->second : builtin_word(word));
    }
    return line;
  };
  return placeholders.expand(spec::to_text(signature_, skeleton, placeholders.variables()),
                             lay_out_words);
}

/// Empty for a term that is printed as usual. It recurses on the nesting of semantic functions,
/// which only the notation has, and limits.
Line Rows::special_term(const spec::Term& part, const spec::Axiom& axiom) const {
  if (part.is_variable()) {
    return variable_name(axiom.variables[part.variable_id()].name);
  }
  if (part.is_literal()) {
    return part.kind() == spec::TermKind::integer
               ? Line{}
               : Line{{Style::code, spec::to_text(signature_, part)}};
  }
  const spec::Symbol& symbol = signature_.symbol(part.symbol());
  if (symbol.is_semantic && symbol.arity() > 0 && is_phrase(part[0])) {
    Line line{symbol_name(part.symbol())};
    append(line, quotation(part[0], axiom));
    for (std::size_t i = 1; i < symbol.arity(); ++i) {
      line.push_back({Style::plain, i == 1 ? "(" : ", "});
      append(line, term(part[i], axiom));
    }
    line.push_back({Style::plain, symbol.arity() > 1 ? ")" : ""});
    return line;
  }
  // Elsewhere a phrase is quoted if its author did not write its constructor.
  const bool is_quoted = symbol.kind == spec::SymbolKind::constructor &&
                         signature_.sort(symbol.result).is_syntax && part.span().known() &&
                         is_phrase(part);
  if (is_quoted) {
    const std::string_view written = axiom.location.source->text().substr(part.span().begin);
    if (!written.starts_with(symbol.name + (symbol.arity() > 0 ? "(" : ""))) {
      return quotation(part, axiom);
    }
  }
  return {};
}

bool Rows::is_phrase(const spec::Term& part) const {
  return language_.has_syntax() && !spec::any_subterm(part, [&](const spec::Term& inner) {
           return inner.is_application() &&
                  signature_.symbol(inner.symbol()).kind != spec::SymbolKind::constructor;
         });
}

Line Rows::quotation(const spec::Term& phrase, const spec::Axiom& axiom) const {
  Placeholders placeholders;
  for (const spec::Variable& variable : axiom.variables) {
    placeholders.add(variable_name(variable.name));
  }
  Line line{{Style::sign, "⟦"}};
  append(line, placeholders.expand(language_.syntax().unparse(phrase, placeholders.variables()),
                                   [](std::string_view text) {
                                     return Line{{Style::code, std::string(text)}};
                                   }));
  line.push_back({Style::sign, "⟧"});
  return line;
}

} // namespace imi::library::typeset
