#include "engine/specialiser/specialiser.hpp"

#include "engine/runtime/stack.hpp"
#include "engine/specialiser/versions.hpp"

namespace imi::engine {

bool specialise(Compilation& compilation, std::size_t budget, const Limits& limits) {
  const std::size_t stack_bytes =
      affordable_stack_bytes(Budget::deepest_recursion * Budget::stack_bytes_per_level);
  Budget steps(budget, stack_bytes / Budget::stack_bytes_per_level, limits);
  try {
    Stack(0, stack_bytes).run([&] { Versions(compilation, steps).run(); });
    return true;
  } catch (const Budget::Exhausted&) {
    return false;
  } catch (const Halt& halt) {
    if (halt.outcome.stop != Stop::memory_limit) {
      throw;
    }
    return false;
  }
}

} // namespace imi::engine
