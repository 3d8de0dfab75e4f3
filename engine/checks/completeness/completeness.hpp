#pragma once

#include "engine/checks/subject.hpp"
#include "engine/checks/verdict.hpp"

namespace imi::engine::checks {

/// Whether every operation that is not declared partial has an axiom for all values.
Verdict check_completeness(const Subject& subject, const Budget& budget);

} // namespace imi::engine::checks
