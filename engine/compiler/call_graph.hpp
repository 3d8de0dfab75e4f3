#pragma once

#include "engine/compiler/ir.hpp"

#include <vector>

namespace imi::engine {

/// For each node, its strongly connected component. No edge leads to a higher number.
std::vector<std::size_t> components_of(const std::vector<std::vector<std::size_t>>& successors);

std::vector<std::vector<std::size_t>> callees_of(const ir::Program& program);

/// Every function after those that it calls, as far as recursion allows.
std::vector<ir::FunctionId> callees_first(const ir::Program& program);

} // namespace imi::engine
