#include "tools/imi/console.hpp"

#include <fmt/core.h>
#include <stdio_ext.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace imi::tool {

namespace {

constexpr std::size_t max_messages_shown = 100;

[[noreturn]] void abandon_output() {
  const int reason = errno;
  __fpurge(stdout);
  std::clearerr(stdout);
  if (reason != EPIPE) {
    say(fmt::format("imi: error: cannot write the output: {}\n",
                    std::generic_category().message(reason)));
  }
  throw Exit{Status::bad_input};
}

Status status_of_message(const spec::Diagnostic& diagnostic) {
  if (diagnostic.severity != spec::Severity::error) {
    return Status::done;
  }
  return diagnostic.is_limit ? Status::limit : Status::bad_input;
}

} // namespace

void print(std::string_view text) {
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
    abandon_output();
  }
}

void flush_output() {
  errno = EIO; // Stands if the write that failed was another thread's.
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    abandon_output();
  }
}

void say(std::string_view text) {
  flush_output();
  std::fwrite(text.data(), 1, text.size(), stderr);
}

Status report(const spec::Diagnostic& diagnostic) {
  say(spec::render(diagnostic, colour_of(stderr)));
  return status_of_message(diagnostic);
}

Status report(const spec::Diagnostics& diagnostics) {
  const std::vector<spec::Diagnostic>& all = diagnostics.all();
  for (std::size_t index = 0; index < std::min(all.size(), max_messages_shown); ++index) {
    report(all[index]);
  }
  if (all.size() > max_messages_shown) {
    say(fmt::format("imi: note: {} more messages are not shown\n",
                    all.size() - max_messages_shown));
  }
  return status_of(diagnostics);
}

Status status_of(const spec::Diagnostics& diagnostics) {
  Status status = Status::done;
  for (const spec::Diagnostic& diagnostic : diagnostics.all()) {
    status = std::max(status, status_of_message(diagnostic));
  }
  return status;
}

Status status_of(engine::Stop stop) {
  if (stop == engine::Stop::normal_form) {
    return Status::done;
  }
  return stop == engine::Stop::error || stop == engine::Stop::stuck ? Status::failed
                                                                    : Status::limit;
}

bool is_terminal(std::FILE* stream) {
  return isatty(fileno(stream)) != 0;
}

spec::Colour colour_of(std::FILE* stream) {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  return is_terminal(stream) && variable("NO_COLOR").empty() && variable("TERM") != "dumb"
             ? spec::Colour::on
             : spec::Colour::off;
}

} // namespace imi::tool
