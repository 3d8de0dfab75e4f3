#include "frontend/grammar/bit_matrix.hpp"

#include <deque>
#include <numeric>

namespace imi::frontend {

bool BitMatrix::unite(std::size_t row, const BitMatrix& other, std::size_t other_row) {
  std::uint64_t added = 0;
  for (std::size_t i = 0; i < width_; ++i) {
    std::uint64_t& word = words_[row * width_ + i];
    const std::uint64_t more = other.words_[other_row * width_ + i];
    added |= more & ~word;
    word |= more;
  }
  return added != 0;
}

void BitMatrix::intersect(std::size_t row, const BitMatrix& other, std::size_t other_row) {
  for (std::size_t i = 0; i < width_; ++i) {
    words_[row * width_ + i] &= other.words_[other_row * width_ + i];
  }
}

void BitMatrix::propagate(const std::vector<Flow>& flows) {
  // A counting sort puts the targets of row r at targets[start[r]] to targets[start[r + 1]].
  std::vector<std::uint32_t> start(rows_ + 1);
  for (const Flow& flow : flows) {
    ++start[flow.from];
  }
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<std::uint32_t> targets(flows.size());
  for (const Flow& flow : flows) {
    targets[--start[flow.from]] = flow.to;
  }

  std::deque<std::uint32_t> queue(rows_);
  std::iota(queue.begin(), queue.end(), 0U);
  std::vector<bool> queued(rows_, true);
  while (!queue.empty()) {
    const std::uint32_t row = queue.front();
    queue.pop_front();
    queued[row] = false;
    for (std::uint32_t i = start[row]; i < start[row + 1]; ++i) {
      const std::uint32_t target = targets[i];
      if (unite(target, *this, row) && !queued[target]) {
        queued[target] = true;
        queue.push_back(target);
      }
    }
  }
}

} // namespace imi::frontend
