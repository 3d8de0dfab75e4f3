#include "tools/imi/in_order.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace imi::tool {

void work_in_order(std::size_t count, std::size_t threads,
                   const std::function<Delivery(std::size_t)>& work) {
  if (std::min(count, threads) <= 1) {
    for (std::size_t index = 0; index < count; ++index) {
      work(index)();
    }
    return;
  }
  std::vector<std::promise<Delivery>> promises(count);
  std::vector<std::future<Delivery>> deliveries;
  deliveries.reserve(count);
  for (std::promise<Delivery>& promise : promises) {
    deliveries.push_back(promise.get_future());
  }
  std::atomic<std::size_t> next = 0;
  std::vector<std::jthread> workers;
  while (workers.size() < std::min(count, threads)) {
    workers.emplace_back([&](const std::stop_token& stop) {
      for (std::size_t index = next++; index < count && !stop.stop_requested(); index = next++) {
        try {
          promises[index].set_value(work(index));
        } catch (...) {
          promises[index].set_exception(std::current_exception());
        }
      }
    });
  }
  for (std::future<Delivery>& delivery : deliveries) {
    delivery.get()();
  }
}

} // namespace imi::tool
