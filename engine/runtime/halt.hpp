#pragma once

#include "engine/rewriter.hpp"
#include "engine/runtime/primitives.hpp"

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
  if (const std::optional<Stop> stop = interruption(limits)) {
    halt(*stop);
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
