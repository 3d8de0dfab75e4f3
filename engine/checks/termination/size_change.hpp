#pragma once

#include "engine/checks/termination/problem.hpp"

/// The two methods that compare arguments by the subterm relation, and so need no rule oriented.
namespace imi::engine::checks::termination {

inline constexpr std::string_view subterm_method = "the subterm criterion";

/// Picks one argument of each symbol that no pair makes larger, and removes the pairs that make it
/// smaller (Hirokawa and Middeldorp, 2004).
std::optional<Simplification> subterm_criterion(const Problem& problem,
                                                const Vocabulary& vocabulary);

/// Solves the problem if every cycle of calls, repeated, makes some argument smaller, wherever
/// that moves on the way (Lee, Jones and Ben-Amram, 2001).
std::optional<Simplification> size_change(const Problem& problem);

} // namespace imi::engine::checks::termination
