#pragma once

#include "engine/runtime/word.hpp"

#include <cstddef>
#include <memory_resource>
#include <utility>

namespace imi::engine {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// A range of address space. A page costs memory only once it is touched.
class Region {
public:
  Region() = default;
  /// Halts at the memory limit if the system refuses.
  explicit Region(std::size_t bytes);
  Region(Region&& other) noexcept
      : begin_(std::exchange(other.begin_, nullptr)), bytes_(std::exchange(other.bytes_, 0)) {}
  Region& operator=(Region other) noexcept {
    std::swap(begin_, other.begin_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Region();

  [[nodiscard]] Word* begin() const { return begin_; }
  [[nodiscard]] Word* end() const { return begin_ + bytes_ / word_bytes; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  /// Asks for huge pages in the first `bytes`: faulting small ones in costs more than copying.
  void prefer_huge_pages(std::size_t bytes) const;
  /// Trades write access for execute access, so that code is never both.
  [[nodiscard]] bool make_executable() const;

private:
  Word* begin_ = nullptr;
  std::size_t bytes_ = 0;
};

/// For an arena or an array that may grow large: its large blocks get huge pages.
std::pmr::memory_resource* bulk_memory();

/// How much address space a stack may take without starving the heap under `ulimit -v`.
std::size_t affordable_stack_bytes(std::size_t wanted);

} // namespace imi::engine
