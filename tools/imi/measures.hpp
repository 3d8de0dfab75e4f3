#pragma once

#include "engine/rewriter.hpp"
#include "tools/imi/json.hpp"

#include <chrono>
#include <string>

namespace imi::tool {

class Stopwatch {
public:
  /// The time since the last lap, or the start.
  std::chrono::nanoseconds lap() {
    const auto earlier = std::exchange(start_, std::chrono::steady_clock::now());
    return start_ - earlier;
  }

private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// What `--stats` reports.
struct Measures {
  std::chrono::nanoseconds loading{};
  std::chrono::nanoseconds parsing{};
  std::chrono::nanoseconds running{}; ///< Compiling, specialising, rewriting and printing.
  engine::Statistics engine{};

  void add(const engine::Statistics& statistics);
};

std::string to_text(const Measures& measures);
Json to_json(const Measures& measures);

} // namespace imi::tool
