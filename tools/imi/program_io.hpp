#pragma once

#include "engine/rewriter.hpp"

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace imi::tool {

/// Shows a program's output as it is produced. The first writes are flushed one by one. After that
/// a thread flushes many times a second, so that a program that writes much makes few system calls.
class LiveOutput {
public:
  LiveOutput() = default;
  LiveOutput(const LiveOutput&) = delete;
  LiveOutput& operator=(const LiveOutput&) = delete;
  ~LiveOutput();

  void write(std::string_view text);
  [[nodiscard]] spec::TextSink sink() {
    return [this](std::string_view text) { write(text); };
  }

private:
  void flush_regularly();

  std::size_t writes_ = 0;
  std::mutex mutex_;
  std::condition_variable closing_;
  bool is_closed_ = false;
  std::atomic<bool> has_failed_ = false;
  std::thread flusher_;
};

/// Standard input, read as far as programs ask for it. A wait ends at a deadline or an interrupt.
class StandardInput {
public:
  enum class Readers : std::uint8_t {
    one,
    many, ///< Each sees all of it, so it is kept.
  };
  explicit StandardInput(Readers readers = Readers::one) : readers_(readers) {}

  /// For Environment::read.
  std::function<std::optional<char>()> reader(const engine::Limits& limits);

private:
  /// Empty at the end of the input.
  std::string block_at(std::size_t offset, const engine::Limits& limits);

  Readers readers_;
  std::mutex mutex_;
  std::string kept_;
  bool has_ended_ = false;
};

} // namespace imi::tool
