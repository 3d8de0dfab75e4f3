#pragma once

#include "engine/checks/subject.hpp"
#include "engine/checks/verdict.hpp"

namespace imi::engine::checks {

/// Tests one of the spec's laws on values. It is proved only if there are no other values, or if
/// both sides rewrite to one term.
Verdict check_law(const Subject& subject, const spec::Axiom& law, const Budget& budget);

} // namespace imi::engine::checks
