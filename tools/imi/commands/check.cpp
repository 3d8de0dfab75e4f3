#include "engine/checks/search/search.hpp"
#include "library/check/report.hpp"
#include "tools/imi/check/progress_line.hpp"
#include "tools/imi/check/report_json.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/interrupt.hpp"
#include "tools/imi/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace imi::tool {

namespace {

std::vector<library::Question> questions_of(const Arguments& arguments) {
  const std::vector<std::string> only = arguments.all("--only");
  std::vector<library::Question> questions;
  for (const library::Question question : library::all_questions) {
    if (only.empty() || std::count(only.begin(), only.end(), library::name_of(question)) > 0) {
      questions.push_back(question);
    }
  }
  return questions;
}

engine::checks::Shard shard_of(const Arguments& arguments) {
  const std::string text = arguments.text("--shard").value_or("1/1");
  const auto number = [](std::string_view digits) {
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    return error == std::errc() && end == digits.end() ? value : 0;
  };
  const std::size_t slash = text.find('/');
  const std::uint32_t index = number(text.substr(0, slash));
  const std::uint32_t count = slash == std::string::npos ? 0 : number(text.substr(slash + 1));
  if (index < 1 || index > count) {
    library::refuse(fmt::format("--shard takes K/N, with K from 1 to N, not '{}'", text));
  }
  return {index - 1, count};
}

engine::checks::Budget budget_of(const Arguments& arguments) {
  engine::checks::Budget budget;
  if (const auto time = seconds_value(arguments, "--timeout")) {
    budget.deadline = engine::checks::Clock::now() + *time;
  }
  budget.seed = count_value(arguments, "--seed").value_or(0);
  budget.size = count_value(arguments, "--size");
  if (budget.size > engine::checks::max_search_size) {
    spec::refuse_at_limit({}, fmt::format("--size is at most {}", engine::checks::max_search_size));
  }
  budget.jobs = jobs_value(arguments, 0);
  budget.shard = shard_of(arguments);
  return budget;
}

Status check_spec(const Arguments& arguments) {
  engine::checks::Budget budget = budget_of(arguments);
  const std::vector<library::Question> questions = questions_of(arguments);
  const auto language = load_spec(arguments.all("SPEC").front());

  const InterruptScope interrupt;
  ProgressLine progress;
  budget.cancelled = interrupt.flag();
  budget.progress = [&](const std::string& text) { progress.show(text); };
  const bool as_json = arguments.has("--json");
  const library::CheckReport result =
      library::check(*language, questions, budget, [&](const library::Finding& finding) {
        if (!as_json) {
          progress.erase();
          print(library::describe(*language, finding, colour_of(stdout)));
          flush_output();
        }
      });
  progress.erase();

  if (as_json) {
    print_json(to_json(*language, questions, result));
  } else {
    for (const spec::Diagnostic& warning : result.warnings) {
      report(warning);
    }
  }
  if (result.has_refutation()) {
    return Status::failed;
  }
  if (*interrupt.flag()) {
    spec::refuse_at_limit({}, "interrupted");
  }
  return Status::done;
}

} // namespace

Command check_command() {
  Option only{"--only", "QUESTION", "answer this question alone; may be repeated", false, true};
  for (const library::Question question : library::all_questions) {
    only.choices.emplace_back(library::name_of(question));
  }
  return {"check",
          "Prove or refute consistency, confluence, completeness, termination and laws",
          {
              spec_operand(),
              only,
              {"--timeout", "SECONDS", "the time for all questions; what is left is `unknown`"},
              {"--size", "N", "search all terms up to size N, however long that takes"},
              {"--seed", "N", "the seed of the random terms; by default 0"},
              {"--jobs", "N", "search on N threads; by default, one for each core"},
              {"--shard", "K/N", "search only the K-th of N parts"},
              json_option(),
          },
          {"imi check petit", "imi check --only confluence --timeout 5 --json problem.ari",
           "parallel imi check --only laws --size 12 --jobs 1 --shard {}/4 my.imi ::: 1 2 3 4"},
          check_spec};
}

} // namespace imi::tool
