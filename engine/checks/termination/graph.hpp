#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/termination/problem.hpp"

namespace imi::engine::checks::termination {

/// For each pair, those that may follow it in a chain.
using Successors = std::vector<std::vector<std::size_t>>;

/// The estimated dependency graph. Empty if the problem is too large or time ran out.
std::optional<Successors> dependency_graph(const Problem& problem, const Budget& budget);

/// The graph's strongly connected components that have a cycle. An endless chain stays in one.
std::vector<Problem> cyclic_components(const Problem& problem, const Budget& budget);

} // namespace imi::engine::checks::termination
