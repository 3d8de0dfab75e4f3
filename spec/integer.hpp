#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace imi::spec {

/// An unbounded integer: a machine word where the value fits, GMP where it does not.
class Integer {
public:
  Integer(std::int64_t value = 0) : small_(value) {}

  /// Decimal digits after an optional sign.
  static std::optional<Integer> parse(std::string_view text);
  /// The magnitude's words, least significant first; the sign is -1 or 1.
  static Integer from_limbs(int sign, std::span<const std::uint64_t> limbs);

  [[nodiscard]] bool is_small() const { return big_ == nullptr; }
  /// Requires is_small().
  [[nodiscard]] std::int64_t small() const { return small_; }
  /// Requires !is_small().
  [[nodiscard]] std::span<const std::uint64_t> limbs() const;
  [[nodiscard]] int sign() const;
  [[nodiscard]] std::size_t bit_length() const;
  [[nodiscard]] std::size_t hash() const;
  [[nodiscard]] std::string to_string() const;

  friend Integer operator+(const Integer& a, const Integer& b);
  friend Integer operator-(const Integer& a, const Integer& b);
  friend Integer operator*(const Integer& a, const Integer& b);
  /// The four divisions require b != 0. `/` and `%` truncate toward zero.
  friend Integer operator/(const Integer& a, const Integer& b);
  friend Integer operator%(const Integer& a, const Integer& b);
  friend Integer floor_divide(const Integer& a, const Integer& b);
  friend Integer floor_modulo(const Integer& a, const Integer& b);
  friend Integer power(const Integer& base, std::uint64_t exponent);
  friend bool operator==(const Integer& a, const Integer& b);
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b);

private:
  struct Big;
  class View;
  /// The number that `write` puts in a fresh GMP integer.
  template <typename Write>
  static Integer computed(Write write);

  std::int64_t small_ = 0;
  std::shared_ptr<const Big> big_;
};

} // namespace imi::spec
