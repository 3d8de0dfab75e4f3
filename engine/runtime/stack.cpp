#include "engine/runtime/stack.hpp"

#include "engine/runtime/halt.hpp"

#include <future>
#include <pthread.h>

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
  heap.add_stack_bytes(wanted - granted_bytes_);
  granted_bytes_ = wanted;
}

void Stack::run(const std::function<void()>& work) const {
  std::packaged_task<void()> task(work);
  const auto start = [](void* started) -> void* {
    (*static_cast<std::packaged_task<void()>*>(started))();
    return nullptr;
  };
  pthread_attr_t attributes; // std::thread cannot be given a stack
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, memory_.begin(), memory_.bytes());
  std::future<void> result = task.get_future();
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, start, &task);
  pthread_attr_destroy(&attributes);
  if (failure != 0) {
    halt(Stop::memory_limit);
  }
  pthread_join(thread, nullptr);
  result.get();
}

} // namespace imi::engine
