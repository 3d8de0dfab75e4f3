#include "spec/print.hpp"

#include "spec/characters.hpp"
#include "spec/traversal.hpp"

#include <fmt/core.h>
#include <limits>

namespace imi::spec {

namespace {

/// How tightly a term holds together, from loosest to tightest.
enum class Tightness : std::uint8_t {
  conditional,
  disjunction,
  conjunction,
  comparison,
  concatenation,
  sum,
  product,
  sign,
  call,
};

Tightness tightness_of(Builtin code) {
  switch (code) {
  case Builtin::conditional:
    return Tightness::conditional;
  case Builtin::disjunction:
    return Tightness::disjunction;
  case Builtin::conjunction:
    return Tightness::conjunction;
  case Builtin::equal:
  case Builtin::not_equal:
  case Builtin::less:
  case Builtin::less_equal:
  case Builtin::greater:
  case Builtin::greater_equal:
    return Tightness::comparison;
  case Builtin::concatenate:
    return Tightness::concatenation;
  case Builtin::add:
  case Builtin::subtract:
  case Builtin::subtract_natural:
    return Tightness::sum;
  case Builtin::multiply:
  case Builtin::divide:
  case Builtin::remainder:
    return Tightness::product;
  case Builtin::negate:
    return Tightness::sign;
  default:
    return Tightness::call;
  }
}

/// Whether `'` can be followed by the text as it is.
bool is_plain_name(std::string_view text) {
  bool needs_letter = true;
  for (std::size_t offset = 0; offset < text.size();) {
    const auto [code, size] = character_at(text, offset);
    const bool is_mark = code == '_' || code == '\'' || code == '-';
    const bool fits = offset == 0 ? code == '_' : is_digit(code) || (is_mark && !needs_letter);
    if (!is_letter(code) && !fits) {
      return false;
    }
    needs_letter = code == '-';
    offset += size;
  }
  return !needs_letter;
}

std::string literal_text(const Term& literal) {
  if (literal.kind() == TermKind::integer) {
    return literal.integer_value().to_string();
  }
  if (literal.kind() == TermKind::string) {
    return quote(literal.text());
  }
  return "'" + (is_plain_name(literal.text()) ? literal.text() : quote(literal.text()));
}

/// Cuts between characters.
std::string cut_to_width(std::string text, std::size_t width) {
  if (text.size() <= width) {
    return text;
  }
  while (width > 0 && (static_cast<unsigned char>(text[width]) & 0xC0U) == 0x80U) {
    --width;
  }
  text.resize(width);
  return text + "…";
}

class TermPrinter {
public:
  TermPrinter(const Signature& signature, std::span<const Variable> variables)
      : signature_(signature), variables_(variables) {}

  std::string text;
  std::size_t fold_depth = std::numeric_limits<std::size_t>::max();
  std::size_t literal_width = std::numeric_limits<std::size_t>::max();

  /// Appends to `text`. Whenever that is longer than `capacity`, `go_on()` says whether to go on.
  template <typename GoOn>
  bool print(const Term& term, std::size_t capacity, GoOn go_on) {
    return traverse(
        term,
        [&](const Visit& visit) {
          return text.size() > capacity && !go_on() ? Next::stop : enter(visit);
        },
        [&](const Visit& visit) { leave(visit); });
  }

  [[nodiscard]] bool has_folded() const { return has_folded_; }

private:
  [[nodiscard]] Tightness tightness(const Term& term) const {
    if (term.is_application()) {
      return tightness_of(signature_.symbol(term.symbol()).builtin);
    }
    const bool is_negative = term.kind() == TermKind::integer && term.integer_value().sign() < 0;
    return is_negative ? Tightness::sign : Tightness::call;
  }

  /// Operators group to the left, but comparisons do not group.
  [[nodiscard]] bool needs_parentheses(const Visit& visit) const {
    const Tightness outer = visit.parent == nullptr ? Tightness::call : tightness(*visit.parent);
    if (outer == Tightness::call) {
      return false;
    }
    const Tightness inner = tightness(visit.term);
    const bool may_group =
        outer == Tightness::conditional
            ? visit.index == 2
            : visit.index == 0 && outer != Tightness::comparison && outer != Tightness::sign;
    return inner < outer || (inner == outer && !may_group);
  }

  void separate(const Visit& visit) {
    const Tightness outer = tightness(*visit.parent);
    if (outer == Tightness::call) {
      text += ", ";
    } else if (outer == Tightness::conditional) {
      text += visit.index == 1 ? " then " : " else ";
    } else {
      text += " " + signature_.symbol(visit.parent->symbol()).name + " ";
    }
  }

  void open(const Term& term) {
    if (term.is_variable()) {
      const VariableId id = term.variable_id();
      text += id < variables_.size() ? variables_[id].name : "x" + std::to_string(id);
    } else if (term.is_literal()) {
      text += cut_to_width(literal_text(term), literal_width);
    } else if (const Tightness own = tightness(term); own == Tightness::call) {
      text += signature_.symbol(term.symbol()).name;
      text += term.arguments().empty() ? "" : "(";
    } else if (own == Tightness::conditional) {
      text += "if ";
    } else if (own == Tightness::sign) {
      text += '-';
    }
  }

  Next enter(const Visit& visit) {
    if (visit.index > 0) {
      separate(visit);
    }
    if (visit.depth >= fold_depth && !visit.term.arguments().empty()) {
      text += "…";
      has_folded_ = true;
      return Next::skip;
    }
    if (needs_parentheses(visit)) {
      text += '(';
    }
    open(visit.term);
    return Next::descend;
  }

  void leave(const Visit& visit) {
    if (!visit.term.arguments().empty() && tightness(visit.term) == Tightness::call) {
      text += ')';
    }
    if (needs_parentheses(visit)) {
      text += ')';
    }
  }

  const Signature& signature_;
  std::span<const Variable> variables_;
  bool has_folded_ = false;
};

} // namespace

std::string quote(std::string_view text) {
  constexpr std::string_view escaped = "\"\\\n\t\r";
  constexpr std::string_view letters = "\"\\ntr";
  std::string literal = "\"";
  for (const char character : text) {
    if (const std::size_t index = escaped.find(character); index != std::string_view::npos) {
      literal += {'\\', letters[index]};
    } else if (static_cast<unsigned char>(character) < ' ' || character == '\x7f') {
      literal += fmt::format("\\u{{{:x}}}", static_cast<int>(character));
    } else {
      literal += character;
    }
  }
  return literal + '"';
}

void print(const TextSink& sink, const Signature& signature, const Term& term,
           std::span<const Variable> variables) {
  constexpr std::size_t piece_size = 1U << 16U;
  TermPrinter printer(signature, variables);
  printer.print(term, piece_size, [&] {
    sink(printer.text);
    printer.text.clear();
    return true;
  });
  sink(printer.text);
}

std::string to_text(const Signature& signature, const Term& term,
                    std::span<const Variable> variables) {
  std::string text;
  print([&](std::string_view piece) { text += piece; }, signature, term, variables);
  return text;
}

/// Unfolds one level after another, for as long as the text fits.
std::string to_brief_text(const Signature& signature, const Term& term,
                          std::span<const Variable> variables, std::size_t width) {
  std::string best;
  for (std::size_t depth = 1;; ++depth) {
    TermPrinter printer(signature, variables);
    printer.fold_depth = depth;
    printer.literal_width = term.is_literal() ? width : width / 2;
    if (!printer.print(term, width, [] { return false; }) || printer.text.size() > width) {
      return depth == 1 ? cut_to_width(printer.text, width) : best;
    }
    best = printer.text;
    if (!printer.has_folded()) {
      return best;
    }
  }
}

std::string to_text(const Signature& signature, const Axiom& axiom) {
  const auto show = [&](const Term& term) { return to_text(signature, term, axiom.variables); };
  std::string text = show(axiom.left) + " = " + show(axiom.right);
  std::string_view keyword;
  for (const Condition& condition : axiom.conditions) {
    const std::string_view wanted = condition.is_test() ? " if " : " where ";
    text += wanted == keyword ? ", " : wanted;
    keyword = wanted;
    text += condition.is_test() ? "" : show(condition.pattern) + " = ";
    text += show(condition.subject);
  }
  return axiom.otherwise ? text + " otherwise" : text;
}

std::string profile_text(const Signature& signature, SymbolId id) {
  const Symbol& symbol = signature.symbol(id);
  std::string text = symbol.name + " : ";
  for (const Parameter& parameter : symbol.parameters) {
    text += parameter.lazy ? "lazy " : "";
    text += signature.sort(parameter.sort).name;
    text += &parameter == &symbol.parameters.back() ? " -> " : ", ";
  }
  return text + signature.sort(symbol.result).name;
}

} // namespace imi::spec
