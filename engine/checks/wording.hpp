#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace imi::engine::checks {

/// `48,213`
inline std::string grouped(std::size_t number) {
  std::string text = std::to_string(number);
  for (std::size_t end = text.size(); end > 3; end -= 3) {
    text.insert(end - 3, ",");
  }
  return text;
}

/// `1 term`, `48,213 terms`
inline std::string counted(std::size_t number, std::string_view noun) {
  return grouped(number) + " " + std::string(noun) + (number == 1 ? "" : "s");
}

} // namespace imi::engine::checks
