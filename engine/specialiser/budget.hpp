#pragma once

#include "engine/runtime/halt.hpp"

namespace imi::engine {

/// What makes specialisation end, whatever the axioms do.
class Budget {
public:
  struct Exhausted {};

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

  Budget(std::size_t levels, const Limits& limits)
      : limits_(limits), levels_left_(levels),
        most_steps_(std::min(ceiling, limits.memory_bytes / bytes_per_step)) {}

  [[nodiscard]] bool has_a_level_left() const { return levels_left_ > 0; }

  /// A step is an instruction evaluated or an object compared.
  void spend(std::size_t steps) {
    constexpr std::size_t steps_between_checks = 4096;
    steps_ += steps;
    if (steps_ >= next_check_) {
      next_check_ = steps_ + steps_between_checks;
      halt_if_asked(limits_);
      if (steps_ > most_steps_) {
        throw Exhausted{};
      }
    }
  }

private:
  static constexpr std::size_t ceiling = 100'000'000;
  /// About what the specialiser keeps for a step, which holds it to the run's memory limit.
  static constexpr std::size_t bytes_per_step = 4;

  const Limits& limits_;
  std::size_t levels_left_;
  std::size_t most_steps_;
  std::size_t steps_ = 0;
  std::size_t next_check_ = 0;
};

} // namespace imi::engine
