#pragma once

#include <cstddef>
#include <vector>

namespace imi::spec::notation {

struct ImportOrder {
  std::vector<std::size_t> modules; ///< Each after its imports, if there is no cycle.
  std::vector<std::size_t> cycle;   ///< Each imports the next, and the last the first.
};

/// `imports[m]` lists what module m imports. Module 0 is the root.
ImportOrder order_imports(const std::vector<std::vector<std::size_t>>& imports);

} // namespace imi::spec::notation
