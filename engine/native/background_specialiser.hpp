#pragma once

#include "engine/specialiser/specialiser.hpp"

#include <atomic>
#include <thread>

namespace imi::engine {

/// Runs compile_specialised on another thread, which is told to give up when this object ends.
class BackgroundSpecialiser {
public:
  /// That thread adds to `time_taken`, and calls `on_ready` if it succeeds.
  BackgroundSpecialiser(const spec::Spec& spec, Counting counting, const spec::Term& term,
                        Limits limits, std::chrono::nanoseconds& time_taken,
                        const std::function<void()>& on_ready);
  BackgroundSpecialiser(const BackgroundSpecialiser&) = delete;
  BackgroundSpecialiser& operator=(const BackgroundSpecialiser&) = delete;
  ~BackgroundSpecialiser();

  /// Null until there is a result.
  std::unique_ptr<Compilation> take() { return is_ready_ ? std::move(result_) : nullptr; }

private:
  std::unique_ptr<Compilation> result_;
  std::atomic<bool> is_ready_ = false;
  std::atomic<bool> is_cancelled_ = false;
  std::jthread thread_;
};

} // namespace imi::engine
