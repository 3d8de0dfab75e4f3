#pragma once

#include "engine/checks/verdict.hpp"
#include "library/language.hpp"

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace imi::library {

/// In the order in which they are taken.
enum class Question : std::uint8_t {
  consistency,
  confluence,
  completeness,
  termination,
  laws,
  lint,
};

inline constexpr std::array all_questions{Question::consistency,  Question::confluence,
                                          Question::completeness, Question::termination,
                                          Question::laws,         Question::lint};

std::string_view name_of(Question question);
std::string_view name_of(engine::checks::Answer answer);

struct Finding {
  Question question = Question::consistency;
  engine::checks::Verdict verdict;
  const spec::Axiom* law = nullptr; ///< Each law has a finding of its own.
};

struct CheckReport {
  std::vector<Finding> findings;
  std::vector<spec::Diagnostic> warnings; ///< The lint's.

  [[nodiscard]] bool has_refutation() const;
};

/// Answers the questions, which share the budget's time. If it has neither a deadline nor a size,
/// each gets ten seconds at most. `on_finding` sees each finding as soon as it is made.
CheckReport check(const Language& language, std::span<const Question> questions = all_questions,
                  const engine::checks::Budget& budget = {},
                  const std::function<void(const Finding&)>& on_finding = {});

} // namespace imi::library
