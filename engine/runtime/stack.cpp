#include "engine/runtime/stack.hpp"

#include "engine/runtime/halt.hpp"

namespace imi::engine {
namespace {

constexpr std::size_t first_grant_bytes = mebibyte / 16;
/// A signal handler runs on whatever stack is in use.
constexpr std::size_t signal_bytes = mebibyte / 4;

} // namespace

Stack::Stack(std::size_t memory_limit, std::size_t overrun_bytes)
    : reserve_bytes_(overrun_bytes + signal_bytes),
      memory_(affordable_stack_bytes(memory_limit) + first_grant_bytes + reserve_bytes_) {
  if (memory_.bytes() > 4 * mebibyte) {
    memory_.prefer_huge_pages(memory_.bytes() - 2 * mebibyte); // a short run touches only the top
  }
  reset();
}

void Stack::reset() {
  granted_bytes_ = first_grant_bytes;
}

void Stack::make_room(const void* pointer, Heap& heap) {
  const std::size_t used = reinterpret_cast<Word>(top()) - reinterpret_cast<Word>(pointer);
  if (used < granted_bytes_) {
    return;
  }
  const std::size_t wanted = used + used / 8 + first_grant_bytes;
  if (wanted > memory_.bytes() - reserve_bytes_) {
    halt(Stop::memory_limit);
  }
  heap.set_stack_bytes(wanted);
  granted_bytes_ = wanted;
}

} // namespace imi::engine
