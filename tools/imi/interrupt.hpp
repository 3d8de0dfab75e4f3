#pragma once

#include <atomic>

namespace imi::tool {

/// Makes Ctrl-C end the process with a message and status 3, and a closed pipe an error of `write`.
void install_signal_handlers();

/// While one lives, Ctrl-C only sets a flag, for Limits::interrupt. A second Ctrl-C ends
/// the process if nothing has heeded the first for a second or two.
class InterruptScope {
public:
  InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

  [[nodiscard]] const std::atomic<bool>* flag() const;
  /// Sets the flag, for a Ctrl-C that came as a key.
  void request();
  /// Forgets a Ctrl-C that has been dealt with.
  void reset();
};

} // namespace imi::tool
