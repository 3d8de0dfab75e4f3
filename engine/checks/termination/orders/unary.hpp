#pragma once

#include "engine/checks/smt/solver.hpp"

#include <vector>

namespace imi::engine::checks::termination {

using smt::Expr;

/// A small unknown integer as Booleans: digit k says that it is above `low` + k.
struct Unary {
  int low = 0;
  std::vector<Expr> digits{};

  [[nodiscard]] int high() const { return low + static_cast<int>(digits.size()); }
};

/// Arithmetic on unary numbers. On the small ranges that orders need, a SAT solver is much faster
/// with these than with integers, and products and maxima cost no more than sums.
///
/// A result saturates at the ceiling, which counts as infinite on the smaller side of a comparison.
class UnaryArithmetic {
public:
  /// Below zero, saturation would be unsound, so if `floor` is, results must stay inside the range.
  UnaryArithmetic(smt::Solver& solver, int floor, int ceiling)
      : solver_(solver), floor_(floor), ceiling_(ceiling) {}

  Unary fresh(int low, int high);
  Unary add(const Unary& a, const Unary& b);
  /// Requires that the factor is never negative.
  Unary multiply(const Unary& factor, const Unary& a);
  Unary maximum(const Unary& a, const Unary& b);
  /// Whether a >= b + gap.
  Expr at_least(const Unary& a, const Unary& b, int gap = 0);
  [[nodiscard]] Expr reaches(const Unary& a, int value) const;

  /// In the solver's model.
  int value(const Unary& a);

private:
  smt::Solver& solver_;
  int floor_;
  int ceiling_;
};

} // namespace imi::engine::checks::termination
