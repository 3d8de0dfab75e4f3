#include "library/check/check.hpp"

#include "engine/checks/completeness/completeness.hpp"
#include "engine/checks/consistency/consistency.hpp"
#include "engine/checks/laws.hpp"
#include "engine/checks/lint.hpp"
#include "engine/checks/termination/termination.hpp"
#include "frontend/ambiguity.hpp"

#include <algorithm>

namespace imi::library {

namespace {

using engine::checks::Budget;
using engine::checks::Verdict;

constexpr std::chrono::seconds default_time_for_a_question{10};

/// Most questions take far less than their share, so each may have half of what is left.
Budget budget_of_a_question(const Budget& budget, std::size_t questions_left) {
  if (budget.deadline != engine::checks::Clock::time_point::max()) {
    return budget.share(questions_left > 1 ? 2 : 1);
  }
  return budget.size ? budget : budget.at_most(default_time_for_a_question);
}

std::optional<spec::Diagnostic> ambiguity_warning(const spec::Spec& spec, const Budget& budget) {
  const auto found = frontend::find_ambiguity(spec, {.deadline = budget.deadline});
  if (!found) {
    return std::nullopt;
  }
  return spec::Diagnostic{spec::Severity::warning,
                          found->location,
                          "as " + spec.grammar.nonterminals[found->nonterminal].name + ", `" +
                              found->sentence + "` has two readings",
                          {{{}, "one is " + found->first}, {{}, "the other is " + found->second}}};
}

engine::checks::Unparser unparser_of(const Language& language) {
  if (!language.has_syntax()) {
    return {};
  }
  return [&language](const spec::Term& term) { return language.syntax().unparse(term); };
}

class Examination {
public:
  Examination(const Language& language, const std::function<void(const Finding&)>& on_finding)
      : spec_(language.spec()), subject_(spec_, unparser_of(language)), agreement_(subject_),
        on_finding_(on_finding) {}

  CheckReport report;

  void take(Question question, const Budget& budget) {
    if (budget.progress) {
      budget.progress(std::string(name_of(question)));
    }
    if (question == Question::lint) {
      const auto search = [&](const Budget& part) { return ambiguity_warning(spec_, part); };
      report.warnings = engine::checks::lint(subject_, search, budget);
    } else if (question == Question::laws) {
      auto laws_left = static_cast<int>(spec_.laws.size());
      for (const spec::Axiom& law : spec_.laws) {
        add({question, engine::checks::check_law(subject_, law, budget.share(laws_left--)), &law});
      }
    } else {
      add({question, verdict_on(question, budget)});
    }
  }

private:
  Verdict verdict_on(Question question, const Budget& budget) {
    if (question == Question::termination) {
      return engine::checks::check_termination(spec_, budget);
    }
    if (!spec_.improper_rules.empty()) {
      Verdict verdict = Verdict::unknown("a rule is not a proper rewrite rule");
      verdict.details.push_back({spec_.improper_rules.front().location,
                                 "its left side is a variable, or lacks one of its right side"});
      return verdict;
    }
    if (question == Question::completeness) {
      return engine::checks::check_completeness(subject_, budget);
    }
    return question == Question::consistency ? agreement_.consistency(budget)
                                             : agreement_.confluence(budget);
  }

  void add(Finding finding) {
    report.findings.push_back(std::move(finding));
    if (on_finding_) {
      on_finding_(report.findings.back());
    }
  }

  const spec::Spec& spec_;
  engine::checks::Subject subject_;
  engine::checks::AgreementChecker agreement_;
  const std::function<void(const Finding&)>& on_finding_;
};

} // namespace

std::string_view name_of(Question question) {
  constexpr std::array names{"consistency", "confluence", "completeness",
                             "termination", "laws",       "lint"};
  return names.at(static_cast<std::size_t>(question));
}

std::string_view name_of(engine::checks::Answer answer) {
  constexpr std::array names{"proved", "refuted", "unknown"};
  return names.at(static_cast<std::size_t>(answer));
}

bool CheckReport::has_refutation() const {
  return std::any_of(findings.begin(), findings.end(), [](const Finding& finding) {
    return finding.verdict.answer == engine::checks::Answer::refuted;
  });
}

CheckReport check(const Language& language, std::span<const Question> questions,
                  const Budget& budget, const std::function<void(const Finding&)>& on_finding) {
  Examination examination(language, on_finding);
  std::size_t left = questions.size();
  for (const Question question : questions) {
    examination.take(question, budget_of_a_question(budget, left--));
  }
  return std::move(examination.report);
}

} // namespace imi::library
