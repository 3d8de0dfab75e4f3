#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace imi::frontend {

/// Many sets of small numbers, one a row, in one allocation.
class BitMatrix {
public:
  struct Flow {
    std::uint32_t from;
    std::uint32_t to;
  };

  BitMatrix() = default;
  BitMatrix(std::size_t rows, std::size_t columns)
      : rows_(rows), width_((columns + 63) / 64), words_(rows * width_) {}

  [[nodiscard]] bool test(std::size_t row, std::size_t column) const {
    return (words_[row * width_ + column / 64] & bit(column)) != 0;
  }
  void set(std::size_t row, std::size_t column) {
    words_[row * width_ + column / 64] |= bit(column);
  }
  void reset(std::size_t row, std::size_t column) {
    words_[row * width_ + column / 64] &= ~bit(column);
  }
  /// Tells whether the row grew. Here and below, the other matrix must be as wide.
  bool unite(std::size_t row, const BitMatrix& other, std::size_t other_row);
  void intersect(std::size_t row, const BitMatrix& other, std::size_t other_row);
  /// Grows the rows until each holds all those that flow into it.
  void propagate(const std::vector<Flow>& flows);

private:
  static std::uint64_t bit(std::size_t column) { return std::uint64_t{1} << (column % 64); }

  std::size_t rows_ = 0;
  std::size_t width_ = 0;
  std::vector<std::uint64_t> words_;
};

} // namespace imi::frontend
