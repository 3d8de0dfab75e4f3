#pragma once

#include "engine/compiler/compilation.hpp"
#include "engine/rewriter.hpp"

namespace imi::engine {

/// A step is an instruction evaluated or an object compared. This many take about a second.
inline constexpr std::size_t largest_specialiser_budget = 50'000'000;
/// With less than this for each node of the entry term, it is not worth starting.
inline constexpr std::size_t least_specialiser_steps_per_node = 50;

/// Replaces a simplified program's entry by its partial evaluation, so that the program in the
/// entry term is compiled and no longer interpreted. False, with the program as it was, if that
/// takes more than `budget` steps. May halt at the limits' deadline or interrupt.
bool specialise(Compilation& compilation, std::size_t budget, const Limits& limits);

} // namespace imi::engine
