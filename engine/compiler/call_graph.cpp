#include "engine/compiler/call_graph.hpp"

// This adaptor must be declared before the algorithm that uses it.
#include <boost/graph/vector_as_graph.hpp>

#include <boost/graph/strong_components.hpp>

#include <algorithm>
#include <numeric>

namespace imi::engine {

std::vector<std::size_t> components_of(const std::vector<std::vector<std::size_t>>& successors) {
  std::vector<std::size_t> components(successors.size());
  boost::strong_components(successors, components.data(),
                           boost::vertex_index_map(boost::identity_property_map()));
  return components;
}

std::vector<std::vector<std::size_t>> callees_of(const ir::Program& program) {
  std::vector<std::vector<std::size_t>> callees;
  for (const ir::Function& function : program.functions) {
    callees.emplace_back();
    ir::for_each_callee(function, [&](ir::FunctionId callee) { callees.back().push_back(callee); });
  }
  return callees;
}

std::vector<ir::FunctionId> callees_first(const ir::Program& program) {
  const std::vector<std::size_t> components = components_of(callees_of(program));
  std::vector<ir::FunctionId> order(components.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](ir::FunctionId a, ir::FunctionId b) {
    return components[a] < components[b];
  });
  return order;
}

} // namespace imi::engine
