#include "engine/native/replay.hpp"

#include <algorithm>

namespace imi::engine {

Replay::Replay(Environment& environment) {
  if (environment.read) {
    environment.read = [this, read = std::move(environment.read)] {
      if (read_position_ == input_.size()) {
        input_.push_back(read());
      }
      return input_[read_position_++];
    };
  }
  if (environment.write) {
    environment.write = [this, write = std::move(environment.write)](std::string_view text) {
      const std::size_t seen = std::min(text.size(), written_ - write_position_);
      write_position_ += text.size();
      written_ = std::max(written_, write_position_);
      if (seen < text.size()) {
        write(text.substr(seen));
      }
    };
  }
}

void Replay::begin_new_run() {
  input_.erase(input_.begin(), input_.begin() + static_cast<std::ptrdiff_t>(read_position_));
  written_ = 0;
  rewind();
}

} // namespace imi::engine
