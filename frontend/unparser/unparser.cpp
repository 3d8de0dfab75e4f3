#include "frontend/unparser/unparser.hpp"

#include "frontend/lexer/token_value.hpp"
#include "spec/print.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::frontend {
namespace {

bool is_among(std::string_view literal, std::string_view signs) {
  return literal.size() == 1 && signs.find(literal[0]) != std::string_view::npos;
}

/// Whether custom has no space between a rule's symbol and the one before it.
bool is_tight(const Rules& rules, RuleId rule, std::size_t position) {
  const std::vector<Symbol>& symbols = rules[rule].symbols;
  const auto literal_at = [&](std::size_t index) {
    return rules.is_literal(symbols[index]) ? std::string_view(rules.literal(symbols[index])) : "";
  };
  const std::string_view before = literal_at(position - 1);
  const std::string_view after = literal_at(position);
  const bool is_unary = symbols.size() == 2;
  const bool is_call = before.empty() && is_among(after, "([");
  const bool is_prefix = is_unary && after.empty() &&
                         (is_among(before, "-+!~*&@#$^'`") || before == "++" || before == "--");
  const bool is_postfix =
      is_unary && before.empty() && (is_among(after, "!?'*+") || after == "++" || after == "--");
  const bool is_binder = position == 1 && (before == "\\" || before == "λ");
  const bool is_selection = before == "." && position == 2 && rules.is_token_class(symbols[2]);
  return rules.is_glued(rule, position) || is_call || is_prefix || is_postfix || is_binder ||
         is_selection;
}

} // namespace

/// Writes from right to left, so that the token after a phrase is known when its rule is chosen.
class Unparser::Run {
public:
  Run(const Unparser& unparser, std::span<const spec::Variable> variables)
      : unparser_(unparser), rules_(unparser.rules_), variables_(variables) {}

  std::string print(const spec::Term& term, Symbol symbol) {
    for (pending_.push_back({symbol, term}); !pending_.empty();) {
      Part part = std::move(pending_.back());
      pending_.pop_back();
      if (part.symbol == no_space) {
        is_tight_ = true;
      } else if (rules_.is_literal(part.symbol)) {
        write_literal(part.symbol);
      } else if (rules_.is_token_class(part.symbol) && part.term.is_literal()) {
        write(spell(part.term, part.symbol), part.symbol);
      } else {
        expand(std::move(part));
      }
    }
    return {reversed_.rbegin(), reversed_.rend()};
  }

private:
  static constexpr Symbol no_space = absent;

  struct Part {
    Symbol symbol;
    spec::Term term{};
    Surroundings around{};
  };

  void expand(Part part) {
    part.around.next = next_;
    const std::optional<Plan> plan =
        rules_.is_terminal(part.symbol)
            ? std::nullopt
            : unparser_.planner_.plan(part.term, part.symbol, part.around);
    if (!plan) {
      write(spec::to_text(unparser_.signature_, part.term, variables_), invalid_token);
      return;
    }
    const std::vector<Symbol>& symbols = rules_[plan->rule].symbols;
    auto value = plan->parts.begin();
    for (std::size_t i = 0; i < symbols.size(); ++i) {
      if (i > 0 && is_tight(rules_, plan->rule, i)) {
        pending_.push_back({no_space});
      }
      pending_.push_back(
          rules_.is_literal(symbols[i])
              ? Part{symbols[i]}
              : Part{symbols[i], *value++, unparser_.planner_.within(plan->rule, i, part.around)});
    }
  }

  /// Only the class's pattern knows its delimiter, so the usual ones are tried.
  [[nodiscard]] std::string spell(const spec::Term& value, Symbol terminal) const {
    const spec::TokenClass& token = rules_.token_class(terminal);
    if (token.meaning == spec::TokenMeaning::quoted) {
      for (const char delimiter : std::string_view("\"'`/|")) {
        std::string text = token_text(token, value, delimiter);
        if (unparser_.lexer_.first_token(text).terminal == terminal) {
          return text;
        }
      }
    }
    return token_text(token, value, '"');
  }

  void write_literal(Symbol terminal) {
    const std::string& text = rules_.literal(terminal);
    is_tight_ = is_tight_ || is_among(text, "([\n");
    write(text, terminal);
    is_tight_ = is_among(text, ",;.)]\n");
  }

  void write(const std::string& text, Symbol terminal) {
    constexpr std::size_t lookahead = 32;
    std::string joined = text + unspaced_;
    const bool stays_apart =
        !is_tight_ || unspaced_.empty() || terminal == invalid_token ||
        unparser_.lexer_.first_token(joined).length == unparser_.lexer_.first_token(text).length;
    if (!reversed_.empty() && !(is_tight_ && stays_apart)) {
      reversed_ += ' ';
      joined = text;
    }
    reversed_.append(text.rbegin(), text.rend());
    if (reversed_.size() > spec::max_source_bytes) {
      spec::refuse_at_limit({}, fmt::format("the term's text is longer than the limit of {} MB",
                                            spec::max_source_bytes >> 20U));
    }
    unspaced_ = joined.substr(0, lookahead);
    next_ = terminal;
    is_tight_ = false;
  }

  const Unparser& unparser_;
  const Rules& rules_;
  std::span<const spec::Variable> variables_;
  std::vector<Part> pending_;
  std::string reversed_;
  std::string unspaced_; ///< The start of what is written, up to a space.
  Symbol next_ = end_of_text;
  bool is_tight_ = false; ///< No space is wanted before what is written.
};

std::string Unparser::unparse(const spec::Term& term,
                              std::span<const spec::Variable> variables) const {
  if (term.kind() == spec::TermKind::identifier) {
    return term.text();
  }
  if (term.is_application()) {
    const spec::SortId sort = signature_.symbol(term.symbol()).result;
    for (Symbol symbol = rules_.terminal_count(); symbol < rules_.symbol_count(); ++symbol) {
      if (rules_.accepts(symbol, sort) && planner_.plan(term, symbol, {})) {
        return Run(*this, variables).print(term, symbol);
      }
    }
  }
  return spec::to_text(signature_, term, variables);
}

} // namespace imi::frontend
