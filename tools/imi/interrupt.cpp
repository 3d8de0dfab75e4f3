#include "tools/imi/interrupt.hpp"

#include "tools/imi/command.hpp"

#include <unistd.h>

#include <csignal>
#include <ctime>
#include <string_view>

namespace imi::tool {

namespace {

// A signal handler can reach nothing but globals.
std::atomic<bool> interrupt_requested{false};
std::atomic<std::time_t> interrupt_time{0};
std::atomic<int> interrupt_scopes{0};

extern "C" void on_interrupt(int) {
  const std::time_t now = std::time(nullptr);
  if (interrupt_scopes > 0 && !interrupt_requested.exchange(true)) {
    interrupt_time = now;
  } else if (interrupt_scopes == 0 || now > interrupt_time + 1) {
    constexpr std::string_view message = "imi: error: interrupted\n";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
    _exit(static_cast<int>(Status::limit));
  }
}

} // namespace

void install_signal_handlers() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGINT, on_interrupt);
}

InterruptScope::InterruptScope() {
  if (interrupt_scopes++ == 0) {
    reset();
  }
}

InterruptScope::~InterruptScope() {
  --interrupt_scopes;
}

const std::atomic<bool>* InterruptScope::flag() const {
  return &interrupt_requested;
}

void InterruptScope::request() {
  interrupt_time = std::time(nullptr);
  interrupt_requested = true;
}

void InterruptScope::reset() {
  interrupt_requested = false;
}

} // namespace imi::tool
