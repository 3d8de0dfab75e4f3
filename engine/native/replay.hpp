#pragma once

#include "engine/rewriter.hpp"

#include <string>

namespace imi::engine {

/// Lets a run start again unseen. Rewriting is deterministic, so it is enough to give the same
/// input again and to drop the output that was already written.
class Replay {
public:
  /// Makes the environment read and write through this.
  explicit Replay(Environment& environment);
  Replay(const Replay&) = delete;
  Replay& operator=(const Replay&) = delete;

  void begin_new_run();
  void rewind() { read_position_ = write_position_ = 0; }

private:
  std::vector<std::optional<char>> input_;
  std::size_t read_position_ = 0;
  std::size_t written_ = 0;
  std::size_t write_position_ = 0;
};

} // namespace imi::engine
