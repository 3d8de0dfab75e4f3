#include "engine/specialiser/specialiser.hpp"

#include "engine/specialiser/versions.hpp"

#include <future>
#include <pthread.h>

namespace imi::engine {
namespace {

/// False if the system has no room for the stack. std::thread cannot be given a size.
bool run_on_large_stack(std::packaged_task<void()> task) {
  std::future<void> result = task.get_future();
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, Budget::deepest_recursion * Budget::stack_bytes_per_level);
  const auto start = [](void* work) -> void* {
    (*static_cast<std::packaged_task<void()>*>(work))();
    return nullptr;
  };
  pthread_t thread{};
  const bool started = pthread_create(&thread, &attributes, start, &task) == 0;
  pthread_attr_destroy(&attributes);
  if (started) {
    pthread_join(thread, nullptr);
    result.get();
  }
  return started;
}

} // namespace

bool specialise(Compilation& compilation, std::size_t budget, const Limits& limits) {
  Budget steps(budget, limits);
  try {
    return run_on_large_stack(
        std::packaged_task<void()>([&] { Versions(compilation, steps).run(); }));
  } catch (const Budget::Exhausted&) {
    return false;
  }
}

} // namespace imi::engine
