#include "engine/checks/termination/orders/unary.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {

Expr UnaryArithmetic::reaches(const Unary& a, int value) const {
  return value <= a.low || value > a.high() ? solver_.truth(value <= a.low)
                                            : a.digits[static_cast<std::size_t>(value - a.low - 1)];
}

Unary UnaryArithmetic::fresh(int low, int high) {
  Unary number{low};
  while (number.high() < high) {
    const Expr digit = solver_.fresh_boolean();
    solver_.require(solver_.implies(digit, reaches(number, number.high())));
    number.digits.push_back(digit);
  }
  return number;
}

Unary UnaryArithmetic::add(const Unary& a, const Unary& b) {
  std::vector<Expr> ways;
  const auto sum_reaches = [&](int total) {
    ways.clear();
    for (int part = std::max(a.low, total - b.high()); part <= a.high(); ++part) {
      ways.push_back(solver_.all({reaches(a, part), reaches(b, total - part)}));
      if (total - part <= b.low) {
        break;
      }
    }
    return solver_.any(ways);
  };
  Unary sum{std::clamp(a.low + b.low, floor_, ceiling_)};
  while (sum.high() < std::min(a.high() + b.high(), ceiling_)) {
    sum.digits.push_back(sum_reaches(sum.high() + 1));
  }
  if (floor_ < 0) {
    solver_.require(sum_reaches(floor_));
    solver_.require(solver_.negation(reaches(sum, ceiling_)));
    if (sum.high() == ceiling_ && !sum.digits.empty()) {
      sum.digits.pop_back();
    }
  }
  return sum;
}

Unary UnaryArithmetic::multiply(const Unary& factor, const Unary& a) {
  Unary product;
  if (a.low < 0) {
    for (int times = 1; times <= factor.high(); ++times) {
      const Expr counts = reaches(factor, times);
      Unary part{a.low};
      for (int value = a.low + 1; value <= std::max(a.high(), 0); ++value) {
        part.digits.push_back(value <= 0 ? solver_.implies(counts, reaches(a, value))
                                         : solver_.all({counts, reaches(a, value)}));
      }
      product = times == 1 ? part : add(product, part);
    }
    return product;
  }
  product.low = std::min(factor.low * a.low, ceiling_);
  std::vector<Expr> ways;
  while (product.high() < std::min(factor.high() * a.high(), ceiling_)) {
    const int total = product.high() + 1;
    ways.clear();
    for (int times = std::max(factor.low, 1); times <= factor.high(); ++times) {
      ways.push_back(
          solver_.all({reaches(factor, times), reaches(a, (total + times - 1) / times)}));
    }
    product.digits.push_back(solver_.any(ways));
  }
  return product;
}

Unary UnaryArithmetic::maximum(const Unary& a, const Unary& b) {
  Unary larger{std::max(a.low, b.low)};
  for (int value = larger.low + 1; value <= std::max(a.high(), b.high()); ++value) {
    larger.digits.push_back(solver_.any({reaches(a, value), reaches(b, value)}));
  }
  return larger;
}

Expr UnaryArithmetic::at_least(const Unary& a, const Unary& b, int gap) {
  std::vector<Expr> conditions{solver_.negation(reaches(b, ceiling_))};
  for (int value = b.low; value <= std::min(b.high(), ceiling_ - 1); ++value) {
    conditions.push_back(solver_.implies(reaches(b, value), reaches(a, value + gap)));
  }
  return solver_.all(conditions);
}

int UnaryArithmetic::value(const Unary& a) {
  const auto holds = [&](Expr digit) { return solver_.holds(digit); };
  return a.low + static_cast<int>(std::ranges::count_if(a.digits, holds));
}

} // namespace imi::engine::checks::termination
