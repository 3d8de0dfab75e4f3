#pragma once

#include "spec/term.hpp"

#include <cstdint>
#include <unordered_map>
#include <vector>

namespace imi::engine::checks {

/// Finds the left sides that may unify with a term, without trying them all. It is a path index:
/// for each path near the root, it lists the patterns with each head there, and those with a
/// variable.
class PatternIndex {
public:
  /// Numbers the rules, or axioms, in order.
  template <typename Rules>
  explicit PatternIndex(const Rules& rules) {
    for (const auto& rule : rules) {
      add(rule.left);
    }
  }

  /// In order, those for which spec::may_unify holds. Requires an application.
  [[nodiscard]] std::vector<std::uint32_t> unifiable_with(const spec::Term& term) const;

private:
  using Numbers = std::vector<std::uint32_t>;

  void add(const spec::Term& pattern);
  [[nodiscard]] const Numbers& listed_at(std::size_t key) const;

  std::vector<spec::Term> patterns_;
  std::unordered_map<std::size_t, Numbers> by_path_; ///< By hash; a collision only costs time.
  Numbers none_;
};

} // namespace imi::engine::checks
