#pragma once

#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <random>
#include <string>
#include <vector>

namespace imi::testing {

/// The same choices from a seed everywhere, which the standard distributions do not promise.
class Dice {
public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool one_in(std::size_t count) { return below(count) == 0; }
  template <class Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }
  std::string pick(std::initializer_list<const char*> texts) {
    return texts.begin()[below(texts.size())];
  }

private:
  std::mt19937 engine_;
};

/// IMI_TEST_SCALE multiplies the number of seeds, for a longer hunt than CI has time for.
inline std::uint32_t seed_count(std::uint32_t usual) {
  const char* scale = std::getenv("IMI_TEST_SCALE");
  return usual * static_cast<std::uint32_t>(scale != nullptr ? std::stoul(scale) : 1);
}

} // namespace imi::testing
