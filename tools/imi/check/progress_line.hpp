#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace imi::tool {

/// One line of standard error, rewritten in place. It appears only on a terminal, and only once the
/// work has gone on for a moment.
class ProgressLine {
public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  /// Any thread may call it.
  void show(const std::string& text);
  void erase();

private:
  std::mutex mutex_;
  std::chrono::steady_clock::time_point next_update_;
  bool is_shown_ = false;
};

} // namespace imi::tool
