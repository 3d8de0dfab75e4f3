#pragma once

#include "library/check/report.hpp"
#include "tests/support/specs.hpp"

#include <string>

namespace imi::testing {

inline engine::checks::Verdict verdict_on(const library::Language& language,
                                          library::Question question,
                                          const engine::checks::Budget& budget = {}) {
  return library::check(language, std::array{question}, budget).findings.at(0).verdict;
}

/// `proved: the argument`, and so on.
inline std::string summary_of(const engine::checks::Verdict& verdict) {
  return std::string(library::name_of(verdict.answer)) + ": " + verdict.reason;
}

/// A budget for cases that are meant to stay undecided.
inline engine::checks::Budget brief_budget() {
  return engine::checks::Budget().at_most(std::chrono::milliseconds(150));
}

/// For trials in which some cases stay undecided, but enough must not. They get `time` for each
/// case, and are run again with more until they say that it was enough, so a busy machine passes.
template <typename Trials>
bool decides_enough(std::chrono::milliseconds time, const Trials& trials) {
  for (int attempt = 0; attempt < 4; ++attempt, time *= 4) {
    if (trials(time)) {
      return true;
    }
  }
  return false;
}

/// A plain rewrite system, from rules such as `(f x a) x`. The variables are x, y and z.
inline std::unique_ptr<library::Language> load_rules(const std::string& arities,
                                                     const std::vector<std::string>& rules) {
  std::string text = "(format TRS)\n";
  for (std::size_t i = 0; i + 1 < arities.size(); i += 3) {
    text += std::string("(fun ") + arities[i] + " " + arities[i + 1] + ")\n";
  }
  for (const std::string& rule : rules) {
    text += "(rule " + rule + ")\n";
  }
  return load_text(text, "test.ari");
}

} // namespace imi::testing
