#pragma once

#include "engine/checks/termination/problem.hpp"

namespace imi::engine::checks::termination {

/// A problem that has an endless chain if the engine's evaluation under an .imi spec can go on for
/// ever without calling an `endless` operation again.
///
/// Its terms keep only the shape of values: all numbers and texts are one constant, a built-in
/// test is true or false, and an `if` is either branch. Each pair remembers its Call, which has
/// the numbers and the guards.
Problem calls_by_value(const spec::Spec& spec, Vocabulary& vocabulary);

} // namespace imi::engine::checks::termination
