#include "engine/runtime/primitives.hpp"
#include "engine/runtime/primitives/groups.hpp"

#include <cmath>

namespace imi::engine::primitives {

using spec::Builtin;
using spec::Integer;

namespace {

Outcome gives_integer(Integer value, const Limits& limits) {
  if (!value.is_small() && value.bit_length() > limits.integer_bits) {
    return stops(Stop::integer_limit);
  }
  return gives(spec::Term::integer(std::move(value)));
}

Outcome gives_natural(Integer value, const Limits& limits) {
  return value.sign() < 0 ? raises("a natural number cannot be negative")
                          : gives_integer(std::move(value), limits);
}

/// Makes a result of about so many bits, unless a limit forbids it: GMP aborts when out of memory.
template <class Compute>
Outcome gives_large(double bits, const Limits& limits, Compute compute) {
  constexpr double word_bits = 64;
  if (bits > static_cast<double>(limits.integer_bits) + word_bits) {
    return stops(Stop::integer_limit);
  }
  if (bits / 8 > static_cast<double>(limits.memory_bytes)) {
    return stops(Stop::memory_limit);
  }
  return gives_integer(compute(), limits);
}

Outcome raise_to_power(const Integer& base, const Integer& exponent, const Limits& limits) {
  if (exponent.sign() < 0) {
    return raises("a natural number cannot be negative");
  }
  if (base >= -1 && base <= 1) { // Then only the exponent's sign and parity matter.
    const std::uint64_t reduced = exponent == 0 ? 0 : exponent % 2 == 0 ? 2 : 1;
    return gives_integer(power(base, reduced), limits);
  }
  if (!exponent.is_small()) {
    return stops(Stop::integer_limit);
  }
  const double base_bits = base.is_small() ? std::log2(std::abs(static_cast<double>(base.small())))
                                           : static_cast<double>(base.bit_length() - 1);
  return gives_large(base_bits * static_cast<double>(exponent.small()), limits,
                     [&] { return power(base, static_cast<std::uint64_t>(exponent.small())); });
}

Outcome divide_integers(Builtin builtin, const Integer& a, const Integer& b, const Limits& limits) {
  if (b == 0) {
    return raises("division by zero");
  }
  switch (builtin) {
  case Builtin::divide:
    return gives_integer(a / b, limits);
  case Builtin::remainder:
    return gives_integer(a % b, limits);
  case Builtin::floor_divide:
    return gives_integer(floor_divide(a, b), limits);
  default:
    return gives_integer(floor_modulo(a, b), limits);
  }
}

} // namespace

Outcome on_integers(Builtin builtin, std::span<const spec::Term> arguments, const Limits& limits) {
  const Integer& a = arguments.front().integer_value();
  const Integer& b = arguments.back().integer_value();
  switch (builtin) {
  case Builtin::add:
    return gives_integer(a + b, limits);
  case Builtin::subtract:
    return gives_integer(a - b, limits);
  case Builtin::subtract_natural:
    return gives_natural(a - b, limits);
  case Builtin::multiply:
    return gives_large(static_cast<double>(a.bit_length() + b.bit_length()), limits,
                       [&] { return a * b; });
  case Builtin::negate:
    return gives_integer(0 - a, limits);
  case Builtin::absolute:
    return gives_integer(a.sign() < 0 ? 0 - a : a, limits);
  case Builtin::power:
    return raise_to_power(a, b, limits);
  case Builtin::to_natural:
    return gives_natural(a, limits);
  case Builtin::less:
    return gives(truth(a < b));
  case Builtin::less_equal:
    return gives(truth(a <= b));
  case Builtin::greater:
    return gives(truth(a > b));
  case Builtin::greater_equal:
    return gives(truth(a >= b));
  default:
    return divide_integers(builtin, a, b, limits);
  }
}

} // namespace imi::engine::primitives
