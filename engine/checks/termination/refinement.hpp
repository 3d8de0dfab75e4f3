#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/termination/problem.hpp"

namespace imi::engine::checks::termination {

/// Replaces pairs by more specific ones that cover all their uses in a chain, by rewriting,
/// narrowing and instantiation (Giesl, Thiemann, Schneider-Kamp and Falke, 2006). Each pair is
/// refined once. Requires a strategy that is not approximate.
std::optional<Simplification> refine_pairs(const Problem& problem, const Vocabulary& vocabulary,
                                           const Budget& budget);

} // namespace imi::engine::checks::termination
