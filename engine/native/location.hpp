#pragma once

#include "engine/runtime/word.hpp"

#include <boost/container/small_vector.hpp>

#include <bit>
#include <compare>

namespace imi::engine {

/// Where machine code has a word.
struct Location {
  enum class Kind : std::uint8_t {
    constant,
    reg,         ///< Numbered from 0, in the order of passing arguments and results.
    slot,        ///< In the stack frame.
    overflow,    ///< In the area after the Context.
    accumulator, ///< A register that holds no variable, only a result on its way to one.
  };
  Kind kind = Kind::constant;
  Word index = 0; ///< Or the constant itself.

  static Location constant(Word word) { return {Kind::constant, word}; }
  static Location reg(std::size_t index) { return {Kind::reg, index}; }
  static Location slot(std::size_t index) { return {Kind::slot, index}; }
  static Location accumulator() { return {Kind::accumulator, 0}; }
  [[nodiscard]] bool is_constant() const { return kind == Kind::constant; }
  auto operator<=>(const Location&) const = default; // NOLINT(modernize-use-nullptr): misread
};

/// Registers and slots, at a bit each: nearly every instruction of a function keeps such a set.
class LocationSet {
public:
  void insert(Location location) {
    const std::size_t word = location.kind == Location::Kind::reg ? 0 : 1 + location.index / bits;
    if (word >= words_.size()) {
      words_.resize(word + 1);
    }
    words_[word] |= Word{1} << (location.index % bits);
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t word = 0; word < words_.size(); ++word) {
      for (Word rest = words_[word]; rest != 0; rest &= rest - 1) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(rest));
        visit(word == 0 ? Location::reg(bit) : Location::slot((word - 1) * bits + bit));
      }
    }
  }

private:
  static constexpr std::size_t bits = 64;
  boost::container::small_vector<Word, 2> words_; ///< The first is for the registers.
};

} // namespace imi::engine
