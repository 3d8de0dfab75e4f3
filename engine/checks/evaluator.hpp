#pragma once

#include "engine/checks/subject.hpp"
#include "engine/checks/verdict.hpp"
#include "engine/reference/single_steps.hpp"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace imi::engine::checks {

/// A run that needs more rewrites than this is undecided.
inline constexpr std::uint64_t max_steps_of_a_run = 2'000;

/// What counts as a difference between two results. An error differs from all but errors.
enum class Difference : std::uint8_t { of_values, of_normal_forms };

/// The reference rewriter, under limits that suit a search, with empty input. It serves one thread.
class Evaluator {
public:
  Evaluator(const Subject& subject, const Budget& budget,
            std::uint64_t max_steps = max_steps_of_a_run);

  /// The normal form, or `error("text")`. Null if the run reached a limit or an external operation.
  spec::Term result_of(const spec::Term& term);
  /// What the last run wrote.
  [[nodiscard]] const std::string& output() const { return output_; }
  [[nodiscard]] bool last_run_gave_normal_form() const { return gave_normal_form_; }
  /// The steps that the checks allow (see docs/checks.md), the engine's own first. Nothing if a
  /// condition was undecided.
  std::optional<std::vector<Step>> steps(const spec::Term& term);
  /// Takes the engine's steps one by one, to the end. Nothing if they are too many.
  std::optional<Derivation> derive(spec::Term term);
  /// Whether the reference rewriter can take every step of the witness.
  bool replays(const Witness& witness);

  [[nodiscard]] bool is_error(const spec::Term& result) const;
  [[nodiscard]] bool differ(const spec::Term& a, const spec::Term& b, Difference wanted) const;
  /// The effort spent since the last call, in about the time of one rewrite.
  std::size_t take_work() {
    gave_normal_form_ = false;
    return std::exchange(work_, 0);
  }

private:
  Settings settings_for(const Budget& budget);
  [[nodiscard]] bool is_value(const spec::Term& term) const;
  [[nodiscard]] bool must_wait(const SingleStep& step, const std::vector<SingleStep>& all) const;

  const Subject& subject_;
  std::uint64_t max_steps_;
  std::string output_;
  bool gave_normal_form_ = false;
  std::size_t work_ = 0;
  std::unique_ptr<Rewriter> rewriter_;
  Stepper stepper_;
};

} // namespace imi::engine::checks
