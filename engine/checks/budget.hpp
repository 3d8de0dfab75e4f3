#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace imi::engine::checks {

using Clock = std::chrono::steady_clock;

/// One of `count` processes that split a search between them.
struct Shard {
  std::size_t index = 0; ///< From 0.
  std::size_t count = 1;
};

/// What a check may spend. A check that runs out answers `unknown`.
struct Budget {
  Clock::time_point deadline = Clock::time_point::max();
  const std::atomic<bool>* cancelled = nullptr; ///< Another thread or a signal handler may set it.
  std::uint64_t seed = 0;
  /// Terms up to this size are all tried. Without it, a search stops after a fixed number of terms.
  std::optional<std::size_t> size{};
  std::size_t jobs = 1;
  Shard shard{};
  /// Told what a long search is doing; any thread may call it.
  std::function<void(const std::string&)> progress{};

  [[nodiscard]] bool exhausted() const {
    return (cancelled != nullptr && cancelled->load(std::memory_order_relaxed)) ||
           Clock::now() >= deadline;
  }
  /// This budget, with at most so much time from now.
  [[nodiscard]] Budget at_most(Clock::duration time) const {
    Budget part = *this;
    part.deadline = std::min(deadline, Clock::now() + time);
    return part;
  }
  /// This budget, with one of `parts` equal parts of the time that is left.
  [[nodiscard]] Budget share(int parts) const {
    return deadline == Clock::time_point::max() ? *this
                                                : at_most((deadline - Clock::now()) / parts);
  }
};

} // namespace imi::engine::checks
