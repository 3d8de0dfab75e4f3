#pragma once

// The built-in operations that a back end does in line, where the operands are small integers.

#include "spec/builtin.hpp"

#include <optional>

namespace imi::engine {

enum class Arithmetic : std::uint8_t {
  add,
  subtract,
  subtract_natural,
  multiply,
  divide,
  remainder,
  floor_divide,
  floor_modulo,
};
enum class Comparison : std::uint8_t { equal, less, less_equal, greater, greater_equal };

/// Negation is a subtraction from zero.
inline std::optional<Arithmetic> arithmetic_of(spec::Builtin builtin) {
  switch (builtin) {
  case spec::Builtin::add:
    return Arithmetic::add;
  case spec::Builtin::subtract:
  case spec::Builtin::negate:
    return Arithmetic::subtract;
  case spec::Builtin::subtract_natural:
    return Arithmetic::subtract_natural;
  case spec::Builtin::multiply:
    return Arithmetic::multiply;
  case spec::Builtin::divide:
    return Arithmetic::divide;
  case spec::Builtin::remainder:
    return Arithmetic::remainder;
  case spec::Builtin::floor_divide:
    return Arithmetic::floor_divide;
  case spec::Builtin::floor_modulo:
    return Arithmetic::floor_modulo;
  default:
    return std::nullopt;
  }
}

inline std::optional<Comparison> comparison_of(spec::Builtin builtin) {
  switch (builtin) {
  case spec::Builtin::equal:
    return Comparison::equal;
  case spec::Builtin::less:
    return Comparison::less;
  case spec::Builtin::less_equal:
    return Comparison::less_equal;
  case spec::Builtin::greater:
    return Comparison::greater;
  case spec::Builtin::greater_equal:
    return Comparison::greater_equal;
  default:
    return std::nullopt;
  }
}

} // namespace imi::engine
