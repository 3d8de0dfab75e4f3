#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/smt/solver.hpp"
#include "engine/checks/termination/orders/order_shape.hpp"
#include "engine/checks/termination/problem.hpp"

namespace imi::engine::checks::termination {

/// Searches for an order under which no pair and no usable rule increases, and removes the pairs
/// that decrease. A monotone order also removes the rules that decrease or are not usable. In a
/// problem without pairs every rule counts as usable, which is rule removal for a whole system.
///
/// What is removed is decided by Order, not by the solver.
std::optional<Simplification> reduction_pair(const Problem& problem, const OrderShape& shape,
                                             const Vocabulary& vocabulary, smt::Solver& solver,
                                             const Budget& budget);

} // namespace imi::engine::checks::termination
