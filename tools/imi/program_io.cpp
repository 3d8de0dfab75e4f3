#include "tools/imi/program_io.hpp"

#include "engine/runtime/primitives.hpp"
#include "library/failure.hpp"
#include "tools/imi/console.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>

namespace imi::tool {

namespace {

constexpr std::size_t writes_flushed_singly = 64;
constexpr std::chrono::milliseconds patience{20};
constexpr std::size_t input_block_bytes = 65536;

/// What standard input has within a short wait: empty at its end, and nothing if none has come.
std::optional<std::string> poll_input() {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  if (poll(&input, 1, static_cast<int>(patience.count())) <= 0) {
    return std::nullopt;
  }
  std::string block(input_block_bytes, '\0');
  const ssize_t count = read(STDIN_FILENO, block.data(), block.size());
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) {
    return std::nullopt;
  }
  block.resize(count < 0 ? 0 : static_cast<std::size_t>(count));
  return block;
}

} // namespace

LiveOutput::~LiveOutput() {
  if (flusher_.joinable()) {
    {
      const std::lock_guard lock(mutex_);
      is_closed_ = true;
    }
    closing_.notify_one();
    flusher_.join();
  }
}

void LiveOutput::write(std::string_view text) {
  print(text);
  // After the thread's flush has failed, this one fails too, and says why.
  if (++writes_ <= writes_flushed_singly || has_failed_) {
    flush_output();
  } else if (!flusher_.joinable()) {
    flusher_ = std::thread([this] { flush_regularly(); });
  }
}

void LiveOutput::flush_regularly() {
  std::unique_lock lock(mutex_);
  while (!closing_.wait_for(lock, patience, [this] { return is_closed_; })) {
    if (std::fflush(stdout) != 0) {
      has_failed_ = true;
    }
  }
}

std::function<std::optional<char>()> StandardInput::reader(const engine::Limits& limits) {
  struct Cursor {
    std::string block;
    std::size_t next = 0;   ///< In the block.
    std::size_t offset = 0; ///< Of the block's end, in the input.
  };
  return [this, limits, cursor = std::make_shared<Cursor>()]() -> std::optional<char> {
    if (cursor->next == cursor->block.size()) {
      cursor->block = block_at(cursor->offset, limits);
      cursor->offset += cursor->block.size();
      cursor->next = 0;
    }
    return cursor->block.empty() ? std::nullopt : std::optional(cursor->block[cursor->next++]);
  };
}

std::string StandardInput::block_at(std::size_t offset, const engine::Limits& limits) {
  while (!engine::interruption(limits)) {
    const std::lock_guard lock(mutex_);
    if (offset < kept_.size()) {
      return kept_.substr(offset, input_block_bytes);
    }
    if (has_ended_) {
      break;
    }
    if (kept_.size() > spec::max_source_bytes) {
      spec::refuse_at_limit({}, "input that several programs share is limited to " +
                                    library::size_text(spec::max_source_bytes));
    }
    if (std::optional<std::string> block = poll_input()) {
      has_ended_ = block->empty();
      if (readers_ == Readers::many) {
        kept_ += *block;
      }
      return std::move(*block);
    }
  }
  return {};
}

} // namespace imi::tool
