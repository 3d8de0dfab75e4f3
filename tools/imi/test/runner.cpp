#include "tools/imi/test/runner.hpp"

#include "library/failure.hpp"
#include "tools/imi/captured_text.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/test/difference.hpp"

#include <fmt/core.h>

namespace imi::tool {

namespace {

std::vector<spec::Note> as_notes(const spec::Diagnostic& diagnostic) {
  std::vector<spec::Note> notes{{diagnostic.location, diagnostic.message}};
  notes.insert(notes.end(), diagnostic.notes.begin(), diagnostic.notes.end());
  return notes;
}

/// Holds how a run ended, with no notes if it ended well, against what the test asks for.
std::vector<spec::Note> judge_ending(const spec::Test& test, std::vector<spec::Note> ending) {
  if (!test.failure) {
    return ending;
  }
  if (!ending.empty() && ending.front().message.find(*test.failure) != std::string::npos) {
    return {};
  }
  const std::string verdict =
      fmt::format("it should fail with {}, but {}", quoted_line(*test.failure),
                  ending.empty() ? "does not fail" : "fails otherwise");
  ending.insert(ending.begin(), {{}, verdict});
  return ending;
}

} // namespace

TestRunner::TestRunner(const library::Language& language, engine::Limits limits,
                       std::chrono::nanoseconds time, library::EngineOptions engine)
    : language_(language), time_(time), engine_(std::move(engine)),
      productions_used_(language.spec().grammar.productions.size()) {
  settings_.limits = limits;
}

std::optional<spec::Diagnostic> TestRunner::run(const spec::Test& test) {
  settings_.limits.deadline = std::chrono::steady_clock::now() + time_;
  Faults faults;
  try {
    faults = test.program ? run_program(test) : run_term(test);
  } catch (const spec::Refusal& refusal) {
    faults = as_notes(refusal.diagnostic());
  }
  if (faults.empty()) {
    return std::nullopt;
  }
  const std::string title = test.name.empty() ? "this test" : "the test " + test.name;
  return spec::Diagnostic{spec::Severity::error, test.location, title + " failed", faults};
}

TestRunner::Faults TestRunner::run_term(const spec::Test& test) {
  const auto rewriter = library::make_rewriter(language_, settings_, engine_);
  const engine::Outcome actual = rewriter->normalize(test.term);
  const spec::Location nowhere;
  if (test.failure) {
    return judge_ending(test, failure_of(actual, nowhere));
  }
  const engine::Outcome expected = rewriter->normalize(test.expected);
  if (actual.stop == engine::Stop::error && expected.stop == engine::Stop::error &&
      actual.text == expected.text) {
    return {};
  }
  for (const auto& [side, outcome] : {std::pair("left", &actual), std::pair("right", &expected)}) {
    if (Faults faults = failure_of(*outcome, nowhere); !faults.empty()) {
      faults.front().message = fmt::format("the {} side fails: {}", side, faults.front().message);
      return faults;
    }
  }
  return term_difference(language_.spec().signature, expected.term, actual.term);
}

TestRunner::Faults TestRunner::run_program(const spec::Test& test) {
  const spec::Location text = test.program.value_or(spec::Location{});
  spec::Diagnostics diagnostics;
  const spec::Term program = language_.syntax().parse(text, diagnostics, {}, &productions_used_);
  if (!program) {
    return judge_ending(test, as_notes(diagnostics.all().front()));
  }
  std::string output;
  engine::Settings settings = settings_;
  settings.environment.write = capture(output, settings.limits);
  settings.environment.read = library::reader_of(test.input);
  const engine::Outcome outcome = library::run_program(language_, program, settings, engine_);
  Faults faults = judge_ending(test, failure_of(outcome, text));
  if (faults.empty() && (!test.failure || !test.output.empty())) {
    return text_difference(test.output, output);
  }
  return faults;
}

TestRunner::Faults TestRunner::failure_of(const engine::Outcome& outcome,
                                          const spec::Location& input) const {
  if (outcome.stop == engine::Stop::normal_form) {
    return {};
  }
  const spec::Diagnostic failure =
      library::describe_failure(language_, outcome, input, settings_.limits);
  if (outcome.stop == engine::Stop::interrupted) {
    throw Exit{report(failure)};
  }
  return as_notes(failure);
}

} // namespace imi::tool
