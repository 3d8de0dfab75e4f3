#include "engine/native/ticker.hpp"

#include <algorithm>
#include <chrono>

namespace imi::engine {

Ticker::Ticker(std::function<void()> tick)
    : thread_([this, tick = std::move(tick)] {
        // Often at first, when a run may be worth specialising; then as a person would notice.
        constexpr std::chrono::microseconds longest{25'000};
        std::chrono::microseconds pause{1'000};
        std::unique_lock lock(mutex_);
        while (!stop_signal_.wait_for(lock, pause, [this] { return is_stopping_; })) {
          tick();
          pause = std::min(pause + pause / 4, longest);
        }
      }) {}

Ticker::~Ticker() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  stop_signal_.notify_one();
  thread_.join();
}

} // namespace imi::engine
