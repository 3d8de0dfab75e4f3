#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace imi::engine {

/// Calls a function from a thread of its own, every few milliseconds, for as long as it lives.
class Ticker {
public:
  explicit Ticker(std::function<void()> tick);
  Ticker(const Ticker&) = delete;
  Ticker& operator=(const Ticker&) = delete;
  ~Ticker();

private:
  std::mutex mutex_;
  std::condition_variable stop_signal_;
  bool is_stopping_ = false;
  std::thread thread_;
};

} // namespace imi::engine
