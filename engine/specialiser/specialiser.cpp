#include "engine/specialiser/specialiser.hpp"

#include "engine/runtime/stack.hpp"
#include "engine/specialiser/versions.hpp"

namespace imi::engine {

std::unique_ptr<Compilation> compile_specialised(const spec::Spec& spec, Counting counting,
                                                 const spec::Term& term, const Limits& limits) {
  // The specialiser recurses on calls and on values.
  constexpr std::size_t deepest_recursion = 30'000;
  constexpr std::size_t bytes_per_level = 8192;
  const std::size_t stack_bytes = affordable_stack_bytes(deepest_recursion * bytes_per_level);
  auto compilation = std::make_unique<Compilation>(spec, Staying::declared, counting, term);
  simplify(*compilation);
  Budget budget(stack_bytes / bytes_per_level, limits);
  try {
    Stack(0, stack_bytes).run([&] { Versions(*compilation, budget).run(); });
    return compilation;
  } catch (const Budget::Exhausted&) {
    return nullptr;
  } catch (const Halt& halt) {
    if (halt.outcome.stop != Stop::memory_limit) {
      throw;
    }
    return nullptr;
  }
}

} // namespace imi::engine
