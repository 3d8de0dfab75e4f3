#include "tools/imi/check/progress_line.hpp"

#include "tools/imi/console.hpp"

#include <cstdio>
#include <utility>

namespace imi::tool {

namespace {

constexpr std::chrono::milliseconds progress_delay{300};
constexpr std::chrono::milliseconds progress_interval{100};
/// Wrapping is off while the line is written, so that a long one can still be erased.
constexpr const char* progress_format = "\r\x1b[K\x1b[?7l%s\x1b[?7h";

} // namespace

ProgressLine::ProgressLine()
    : next_update_(is_terminal(stderr) ? std::chrono::steady_clock::now() + progress_delay
                                       : std::chrono::steady_clock::time_point::max()) {}

void ProgressLine::show(const std::string& text) {
  const std::lock_guard lock(mutex_);
  if (const auto now = std::chrono::steady_clock::now(); now >= next_update_) {
    std::fprintf(stderr, progress_format, text.c_str());
    next_update_ = now + progress_interval;
    is_shown_ = true;
  }
}

void ProgressLine::erase() {
  const std::lock_guard lock(mutex_);
  if (std::exchange(is_shown_, false)) {
    std::fprintf(stderr, progress_format, "");
  }
}

} // namespace imi::tool
