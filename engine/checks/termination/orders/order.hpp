#pragma once

#include "engine/checks/termination/problem.hpp"

#include <map>

namespace imi::engine::checks::termination {

/// Vectors, and square matrices row by row.
using Numbers = std::vector<spec::Integer>;

/// A symbol as a function on vectors of natural numbers: `constant + Σ coefficient_i · x_i` or, in
/// one dimension, `max(constant, coefficient_i · x_i + offset_i)`. A result below zero is zero.
struct Interpretation {
  Numbers constant;
  std::vector<Numbers> coefficients{};
  Numbers offsets{}; ///< Empty for a sum.
};

/// A symbol's part in a path order.
struct Status {
  spec::Integer precedence;
  std::vector<std::size_t> arguments{}; ///< Those that are compared, in this order.
  bool collapses = false;               ///< It stands for its one compared argument.
};

enum class Comparison : std::uint8_t { unknown, at_least, greater };

/// A weighted path order (Yamada, Kusakari and Sakabe, 2015): terms are compared by their values,
/// and then as in a lexicographic path order. Without statuses it is a polynomial or matrix order,
/// and without interpretations a path order with an argument filter.
///
/// This is plain arithmetic and shares nothing with the search for an order, which it checks.
struct Order {
  std::size_t dimension = 0; ///< 0 if there are no interpretations.
  std::map<SymbolId, Interpretation> interpretations;
  std::map<SymbolId, Status> statuses;

  /// Whether `greater` is well-founded and `at_least` closed under contexts.
  [[nodiscard]] bool is_well_formed() const;
  /// Whether `greater` is closed under contexts too.
  [[nodiscard]] bool is_monotone() const;
  [[nodiscard]] bool regards(SymbolId symbol, std::size_t argument) const;
  /// What holds for all values of the variables.
  [[nodiscard]] Comparison compare(const Term& left, const Term& right) const;
};

std::string describe(const Order& order, const Vocabulary& vocabulary);

} // namespace imi::engine::checks::termination
