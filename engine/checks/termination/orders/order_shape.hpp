#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace imi::engine::checks::termination {

/// Which symbols are interpreted by a maximum in place of a sum.
enum class Maxima : std::uint8_t {
  none,
  where_copied, ///< Those that a right side gives the same variable in two arguments.
  all,
};

/// A family of orders to search.
struct OrderShape {
  std::string_view name;
  std::size_t dimension = 1; ///< 0 for a path order alone.
  int largest_coefficient = 1;
  int ceiling = 6; ///< Of the constants in the values of terms.
  Maxima maxima = Maxima::none;
  bool negative_constants = false;
  bool path = false;
  bool monotone = false; ///< No argument is ignored, so that rules can be removed too.
};

/// Thrown to abandon a search whose formula grows too large, or takes too long to write.
struct TooLarge {};

} // namespace imi::engine::checks::termination
