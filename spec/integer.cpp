#include "spec/integer.hpp"

#include <bit>
#include <cstring>
#include <gmp.h>
#include <limits>
#include <type_traits>

namespace imi::spec {

static_assert(std::is_same_v<mp_limb_t, std::uint64_t> && std::is_same_v<long, std::int64_t>);

namespace {

std::uint64_t magnitude_of(std::int64_t value) {
  const auto bits = static_cast<std::uint64_t>(value);
  return value < 0 ? 0 - bits : bits;
}

/// The least word divided by -1 is the one quotient that overflows.
bool divides_in_a_word(const Integer& a, const Integer& b) {
  return a.is_small() && b.is_small() && b.small() != -1;
}

} // namespace

struct Integer::Big {
  Big() { mpz_init(value); }
  Big(const Big&) = delete;
  Big& operator=(const Big&) = delete;
  ~Big() { mpz_clear(value); }

  mpz_t value;
};

/// Shows either representation to GMP, without allocating.
class Integer::View {
public:
  explicit View(const Integer& number)
      : limb_(magnitude_of(number.small_)),
        value_(number.is_small() ? mpz_roinit_n(word_, &limb_, number.sign())
                                 : number.big_->value) {}
  View(const View&) = delete;
  View& operator=(const View&) = delete;

  [[nodiscard]] mpz_srcptr get() const { return value_; }

private:
  mp_limb_t limb_;
  mpz_t word_{};
  mpz_srcptr value_;
};

template <typename Write>
Integer Integer::computed(Write write) {
  auto big = std::make_shared<Big>();
  write(big->value);
  if (mpz_fits_slong_p(big->value) != 0) {
    return mpz_get_si(big->value);
  }
  Integer result;
  result.big_ = std::move(big);
  return result;
}

std::optional<Integer> Integer::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) {
    text.remove_prefix(1);
  }
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) {
    return std::nullopt;
  }
  if (text.size() <= std::numeric_limits<std::int64_t>::digits10) {
    std::int64_t value = 0;
    for (const char digit : text) {
      value = value * 10 + (digit - '0');
    }
    return Integer(negative ? -value : value);
  }
  const std::string numeral = (negative ? "-" : "") + std::string(text);
  return computed([&](mpz_ptr result) { mpz_set_str(result, numeral.c_str(), 10); });
}

Integer Integer::from_limbs(int sign, std::span<const std::uint64_t> limbs) {
  return computed([&](mpz_ptr result) {
    mpz_import(result, limbs.size(), -1, sizeof(std::uint64_t), 0, 0, limbs.data());
    if (sign < 0) {
      mpz_neg(result, result);
    }
  });
}

std::span<const std::uint64_t> Integer::limbs() const {
  return {mpz_limbs_read(big_->value), mpz_size(big_->value)};
}

int Integer::sign() const {
  return is_small() ? static_cast<int>(small_ > 0) - static_cast<int>(small_ < 0)
                    : mpz_sgn(big_->value);
}

std::size_t Integer::bit_length() const {
  return is_small() ? static_cast<std::size_t>(std::bit_width(magnitude_of(small_)))
                    : mpz_sizeinbase(big_->value, 2);
}

std::size_t Integer::hash() const {
  if (is_small()) {
    return static_cast<std::size_t>(small_);
  }
  const auto words = limbs();
  const std::string_view bytes(reinterpret_cast<const char*>(words.data()), words.size_bytes());
  return std::hash<std::string_view>{}(bytes) + static_cast<std::size_t>(sign());
}

std::string Integer::to_string() const {
  if (is_small()) {
    return std::to_string(small_);
  }
  std::string text(mpz_sizeinbase(big_->value, 10) + 2, '\0');
  mpz_get_str(text.data(), 10, big_->value);
  text.resize(std::strlen(text.c_str()));
  return text;
}

Integer operator+(const Integer& a, const Integer& b) {
  std::int64_t sum = 0;
  if (a.is_small() && b.is_small() && !__builtin_add_overflow(a.small_, b.small_, &sum)) {
    return sum;
  }
  return Integer::computed(
      [&](mpz_ptr result) { mpz_add(result, Integer::View(a).get(), Integer::View(b).get()); });
}

Integer operator-(const Integer& a, const Integer& b) {
  std::int64_t difference = 0;
  if (a.is_small() && b.is_small() && !__builtin_sub_overflow(a.small_, b.small_, &difference)) {
    return difference;
  }
  return Integer::computed(
      [&](mpz_ptr result) { mpz_sub(result, Integer::View(a).get(), Integer::View(b).get()); });
}

Integer operator*(const Integer& a, const Integer& b) {
  std::int64_t product = 0;
  if (a.is_small() && b.is_small() && !__builtin_mul_overflow(a.small_, b.small_, &product)) {
    return product;
  }
  return Integer::computed(
      [&](mpz_ptr result) { mpz_mul(result, Integer::View(a).get(), Integer::View(b).get()); });
}

Integer operator/(const Integer& a, const Integer& b) {
  if (divides_in_a_word(a, b)) {
    return a.small_ / b.small_;
  }
  return Integer::computed(
      [&](mpz_ptr result) { mpz_tdiv_q(result, Integer::View(a).get(), Integer::View(b).get()); });
}

Integer operator%(const Integer& a, const Integer& b) {
  if (divides_in_a_word(a, b)) {
    return a.small_ % b.small_;
  }
  return Integer::computed(
      [&](mpz_ptr result) { mpz_tdiv_r(result, Integer::View(a).get(), Integer::View(b).get()); });
}

Integer floor_divide(const Integer& a, const Integer& b) {
  if (divides_in_a_word(a, b)) {
    const bool rounded_up = a.small_ % b.small_ != 0 && (a.small_ < 0) != (b.small_ < 0);
    return a.small_ / b.small_ - static_cast<std::int64_t>(rounded_up);
  }
  return Integer::computed(
      [&](mpz_ptr result) { mpz_fdiv_q(result, Integer::View(a).get(), Integer::View(b).get()); });
}

Integer floor_modulo(const Integer& a, const Integer& b) {
  const Integer remainder = a % b;
  return remainder.sign() == -b.sign() ? remainder + b : remainder;
}

Integer power(const Integer& base, std::uint64_t exponent) {
  return Integer::computed(
      [&](mpz_ptr result) { mpz_pow_ui(result, Integer::View(base).get(), exponent); });
}

bool operator==(const Integer& a, const Integer& b) {
  return std::is_eq(a <=> b);
}

std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
  if (a.is_small() && b.is_small()) {
    return a.small_ <=> b.small_;
  }
  return mpz_cmp(Integer::View(a).get(), Integer::View(b).get()) <=> 0;
}

} // namespace imi::spec
