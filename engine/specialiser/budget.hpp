#pragma once

#include "engine/runtime/halt.hpp"

namespace imi::engine {

/// What makes specialisation end, whatever the axioms do.
class Budget {
public:
  struct Exhausted {};

  /// The specialiser recurses on calls and on values, so it runs on a stack with room for this.
  static constexpr std::size_t deepest_recursion = 30'000;
  static constexpr std::size_t stack_bytes_per_level = 8192;

  /// One level of recursion, which is also a step.
  class Level {
  public:
    explicit Level(Budget& budget) : budget_(budget) {
      budget.spend(1);
      if (budget.levels_left_ == 0) {
        throw Exhausted{};
      }
      --budget.levels_left_;
    }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { ++budget_.levels_left_; }

  private:
    Budget& budget_;
  };

  Budget(std::size_t steps, std::size_t levels, const Limits& limits)
      : steps_left_(steps), levels_left_(levels), pacer_(limits) {}

  void spend(std::size_t steps) {
    if (steps > steps_left_) {
      throw Exhausted{};
    }
    steps_left_ -= steps;
    pacer_.step();
  }

private:
  std::size_t steps_left_;
  std::size_t levels_left_;
  Pacer pacer_;
};

} // namespace imi::engine
