#pragma once

#include "engine/rewriter.hpp"

namespace imi::engine {

/// Thrown inside the run time to end a run early; a rewriter returns the outcome.
struct Halt {
  Outcome outcome;
};

[[noreturn]] inline void halt(Stop stop) {
  throw Halt{Outcome{.stop = stop}};
}

/// Halts if the deadline has passed or the user has interrupted.
inline void halt_if_asked(const Limits& limits) {
  if (limits.interrupt != nullptr && limits.interrupt->load(std::memory_order_relaxed)) {
    halt(Stop::interrupted);
  }
  if (limits.deadline && std::chrono::steady_clock::now() >= *limits.deadline) {
    halt(Stop::time_limit);
  }
}

/// Lets a long loop honour the limits without reading the clock at each turn.
class Pacer {
public:
  explicit Pacer(const Limits& limits) : limits_(limits) {}

  void step() {
    if (++steps_ == 0) {
      halt_if_asked(limits_);
    }
  }

private:
  const Limits& limits_;
  std::uint16_t steps_ = 0;
};

} // namespace imi::engine
