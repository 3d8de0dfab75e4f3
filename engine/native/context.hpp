#pragma once

#include "engine/runtime/word.hpp"

#include <array>
#include <atomic>

namespace imi::engine {

inline constexpr std::size_t most_registers = 32;

/// What machine code and C++ share. The code keeps its address in a register. After it in memory
/// comes the overflow area, for the arguments and results that get no register.
struct Context {
  /// The code asks for service when the stack pointer falls below this. Raising it is therefore
  /// also how another thread gets the code's attention.
  std::atomic<Word> stack_limit = 0;
  Word* heap_limit = nullptr;
  std::int64_t rewrites_left = 0; ///< As a small integer's word.
  Word* handler = nullptr;        ///< The innermost catch's frame, which holds the next one's.
  Word temporary = 0;

  // Saved while C++ runs, and loaded again after.
  Word* heap_next = nullptr;
  Word* stack_pointer = nullptr; ///< At the address to go on from.
  Word accumulator = 0;
  std::array<Word, most_registers> registers{};

  void* host_stack = nullptr; ///< C++ always runs on its own stack.
  void (*service)(void* owner) = nullptr;
  void* owner = nullptr;
};

} // namespace imi::engine
