#pragma once

#include "engine/runtime/word.hpp"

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

} // namespace imi::engine
