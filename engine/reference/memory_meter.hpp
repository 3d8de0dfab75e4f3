#pragma once

#include "spec/term.hpp"

#include <cstddef>
#include <unordered_set>
#include <vector>

namespace imi::engine::reference {

/// What one node takes from the allocator, without its arguments' own nodes.
std::size_t node_bytes(const spec::Term& node);

/// Adds up the memory of terms, counting a shared node once.
class MemoryMeter {
public:
  void add(const spec::Term& term);
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

private:
  std::vector<const spec::Term*> waiting_;
  std::unordered_set<const void*> shared_;
  std::size_t bytes_ = 0;
};

} // namespace imi::engine::reference
