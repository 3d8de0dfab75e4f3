#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/termination/problem.hpp"

namespace imi::engine::checks::termination {

/// Whether every critical pair is joined by a few innermost steps. False where that is not seen.
bool is_locally_confluent(const RuleSet& rules, const Budget& budget);

/// If the rules are locally confluent, and none overlaps a pair's left side, any chain can be
/// normalised into an innermost one (Giesl, Thiemann and Schneider-Kamp, 2005). This checks the
/// second condition.
std::optional<Simplification> switch_to_innermost(const Problem& problem);

/// In an innermost chain, no other rules can be applied.
Problem restrict_to_usable(Problem problem);

} // namespace imi::engine::checks::termination
