#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/confluence/trs.hpp"

#include <vector>

namespace imi::engine::checks::confluence {

/// True only if no derivation by both sets of rules takes infinitely many `strict` steps.
bool terminates_relative_to(std::vector<Rule> strict, const std::vector<Rule>& weak,
                            const Budget& budget);

} // namespace imi::engine::checks::confluence
