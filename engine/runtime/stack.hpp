#pragma once

#include "engine/runtime/heap.hpp"
#include "engine/runtime/region.hpp"

namespace imi::engine {

/// A stack for compiled code, growing downward. The code checks a limit, which is lowered step by
/// step so that the stack is charged to the memory limit as it is used.
class Stack {
public:
  /// `overrun_bytes` is how far the code may go past the limit before it checks.
  Stack(std::size_t memory_limit, std::size_t overrun_bytes);

  [[nodiscard]] Word* top() const { return memory_.end(); }
  [[nodiscard]] Word limit() const { return reinterpret_cast<Word>(top()) - granted_bytes_; }
  /// Lowers the limit below `pointer`, or halts.
  void make_room(const void* pointer, Heap& heap);
  void reset();
  /// Runs C or C++ on this stack, in a thread of its own, and waits for it. Passes exceptions on.
  void run(const std::function<void()>& work) const;

private:
  std::size_t reserve_bytes_;
  Region memory_;
  std::size_t granted_bytes_ = 0;
};

} // namespace imi::engine
