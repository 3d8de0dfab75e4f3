#pragma once

#include "frontend/grammar/rules.hpp"

#include <vector>

namespace imi::frontend {

/// Which of two operators gets the operand between them.
enum class Winner : std::uint8_t { undeclared, left, right, neither };

/// The weakest operator that is open toward each edge of a phrase.
struct Exposure {
  RuleId left = absent;
  RuleId right = absent;

  bool operator==(const Exposure&) const = default;
};

/// What priorities and associativity mean.
///
/// A rule is open on a side if it has an operand there. Where a rule that is open on the right
/// meets one that is open on the left, as in `a + b * c`, they compete for the operand between
/// them, and a tree in which the loser has it is barred. They meet at any depth: in
/// `a * if b then c else d + e` it is `if` that competes with `+`. Operators that do not compete
/// bar nothing, so `a * -b` is a phrase however weak `-` is. A rule that only renames a nonterminal
/// is, if it has a priority, a prefix operator without a sign.
///
/// A juxtaposition bars a weaker prefix operator whose sign is an infix operator's too, so that
/// `f - 1` is a difference.
///
/// Only the rules of one family compete: a nonterminal and those that it renames recursively, as
/// in `Exp ::= Sum` with `Sum ::= Exp "+" Exp`.
class Precedence {
public:
  explicit Precedence(const Rules& rules);

  [[nodiscard]] bool opens_left(RuleId rule) const { return shapes_[rule].opens_left; }
  [[nodiscard]] bool opens_right(RuleId rule) const { return shapes_[rule].opens_right; }
  [[nodiscard]] bool is_declared(RuleId rule) const { return shapes_[rule].is_declared; }
  [[nodiscard]] bool are_related(spec::NonterminalId a, spec::NonterminalId b) const {
    return family_[a] == family_[b];
  }

  /// Either rule may be absent.
  [[nodiscard]] Winner winner(RuleId left, RuleId right) const;
  /// Whether a phrase of `inner` may not end the first operand of `outer`.
  [[nodiscard]] bool bars_before(RuleId inner, RuleId outer) const;
  /// Whether a phrase of `inner` may not begin the last operand of `outer`.
  [[nodiscard]] bool bars_after(RuleId outer, RuleId inner) const;
  /// The exposure of a rule's phrase, from those of its first and last parts.
  [[nodiscard]] Exposure expose(RuleId rule, Exposure first, Exposure last) const;
  /// The symbols that can hold the end of a rule's phrase, as all those after them can be empty.
  [[nodiscard]] std::span<const Symbol> last_symbols(RuleId rule) const;
  /// Whether the symbol derives a text that ends in a phrase of the nonterminal.
  [[nodiscard]] bool can_end_in(Symbol symbol, spec::NonterminalId nonterminal) const {
    return !rules_.is_terminal(symbol) && endings_.test(rules_.nonterminal_of(symbol), nonterminal);
  }

private:
  struct Shape {
    bool opens_left = false;
    bool opens_right = false;
    bool is_declared = false;
    bool juxtaposes = false;
    bool looks_infix = false;
  };

  void find_families(const BitMatrix& beginnings);
  [[nodiscard]] Shape shape_of(RuleId rule, const BitMatrix& beginnings) const;
  [[nodiscard]] bool is_operand(RuleId rule, Symbol symbol, const BitMatrix& corners) const;
  [[nodiscard]] bool compete(RuleId a, RuleId b) const;
  [[nodiscard]] bool is_weaker(RuleId rule, RuleId other) const;
  [[nodiscard]] RuleId weaker(RuleId outer, RuleId inner) const;

  const Rules& rules_;
  BitMatrix endings_;
  std::vector<spec::NonterminalId> family_;
  std::vector<Shape> shapes_;
};

} // namespace imi::frontend
