#pragma once

#include "engine/checks/termination/rules.hpp"

#include <set>

namespace imi::engine::checks::termination {

/// Where to narrow a term so that it comes closer to a pattern: at or above the leftmost place at
/// which they clash, and likewise for the left sides of the rules that would be needed there.
class Demand {
public:
  /// A position, and the index of a rule that unifies there.
  using Narrowings = std::set<std::pair<spec::Position, std::size_t>>;

  /// `results` has the capped right side of each rule.
  Demand(const RuleSet& rules, const std::vector<Term>& results)
      : rules_(rules), results_(results) {}

  /// Requires that the two have the same root, and do not unify.
  void fit_arguments(const Term& term, const Term& pattern);
  [[nodiscard]] const Narrowings& narrowings() const { return narrowings_; }

private:
  void reduce(const Term& term, const Term& pattern);
  void narrow_anywhere(const Term& term);

  const RuleSet& rules_;
  const std::vector<Term>& results_;
  spec::Position position_;
  std::set<std::pair<spec::Position, const void*>> visited_;
  Narrowings narrowings_;
};

} // namespace imi::engine::checks::termination
