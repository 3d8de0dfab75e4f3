#pragma once

#include "library/running.hpp"

#include <chrono>
#include <optional>
#include <vector>

namespace imi::tool {

/// Runs the tests of one spec.
class TestRunner {
public:
  /// Each test gets `time` afresh, in place of the limits' deadline.
  TestRunner(const library::Language& language, engine::Limits limits,
             std::chrono::nanoseconds time, library::EngineOptions engine);

  /// Why the test fails, if it does. Throws Exit after Ctrl-C.
  std::optional<spec::Diagnostic> run(const spec::Test& test);

  /// A mark for each production in the programs that have been run.
  [[nodiscard]] const std::vector<bool>& productions_used() const { return productions_used_; }

private:
  using Faults = std::vector<spec::Note>;

  Faults run_term(const spec::Test& test);
  Faults run_program(const spec::Test& test);
  [[nodiscard]] Faults failure_of(const engine::Outcome& outcome,
                                  const spec::Location& input) const;

  const library::Language& language_;
  engine::Settings settings_;
  std::chrono::nanoseconds time_;
  library::EngineOptions engine_;
  std::vector<bool> productions_used_;
};

} // namespace imi::tool
