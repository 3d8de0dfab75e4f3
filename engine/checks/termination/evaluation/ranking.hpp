#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/smt/solver.hpp"
#include "engine/checks/termination/problem.hpp"

namespace imi::engine::checks::termination {

inline constexpr std::string_view ranking_method = "counting";

/// Searches for a linear function of each operation's numbers that no call increases, given its
/// guards. No endless chain has infinitely many calls that decrease it and infinitely many at which
/// it is bounded below. Requires that each pair has its Call.
std::optional<Simplification> ranking_function(const Problem& problem, const Vocabulary& vocabulary,
                                               smt::Solver& solver, const Budget& budget);

} // namespace imi::engine::checks::termination
