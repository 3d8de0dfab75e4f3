#pragma once

#include "engine/checks/verdict.hpp"
#include "spec/spec.hpp"

namespace imi::engine::checks {

/// For REC and ARI, whether all rewriting ends, the evaluation of conditions included. For .imi,
/// whether the engine's evaluation ends, which says nothing of other orders of rewriting.
/// docs/termination.md has the exact promises.
Verdict check_termination(const spec::Spec& spec, const Budget& budget);

} // namespace imi::engine::checks
