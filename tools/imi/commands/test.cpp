#include "tools/imi/console.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/interrupt.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/test/coverage.hpp"
#include "tools/imi/test/runner.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::tool {

namespace {

constexpr std::chrono::seconds default_test_time{30};

Status test_spec(const Arguments& arguments, const std::string& name,
                 library::EngineOptions engine) {
  engine::Limits limits = limits_of(arguments);
  const auto time = seconds_value(arguments, "--timeout").value_or(default_test_time);
  const auto language = load_spec(name);
  const spec::Spec& spec = language->spec();
  Profile profile(spec);
  if (arguments.has("--coverage")) {
    engine.observer = profile.observer();
  }
  const InterruptScope interrupt;
  limits.interrupt = interrupt.flag();
  TestRunner runner(*language, limits, time, engine);
  spec::Diagnostics failures;
  for (const spec::Test& test : spec.tests) {
    if (const std::optional<spec::Diagnostic> failure = runner.run(test)) {
      failures.add(*failure);
    }
  }

  const std::size_t failed = failures.error_count();
  const std::size_t passed = spec.tests.size() - failed;
  const Coverage coverage(spec, profile, runner.productions_used());
  if (arguments.has("--json")) {
    Json json = Json::object(
        {{"spec", name}, {"passed", passed}, {"failed", failed}, {"failures", to_json(failures)}});
    print_json(arguments.has("--coverage") ? json.set("coverage", coverage.json()) : json);
  } else {
    report(failures);
    print(spec.tests.empty() ? name + ": no tests\n"
                             : fmt::format("{}: {} passed, {} failed\n", name, passed, failed));
    print(arguments.has("--coverage") ? coverage.text() : "");
  }
  return failed == 0 ? Status::done : Status::failed;
}

Status test_specs(const Arguments& arguments) {
  const library::EngineOptions engine = engine_of(arguments);
  Status status = Status::done;
  for (const std::string& name : arguments.all("SPEC")) {
    try {
      status = std::max(status, test_spec(arguments, name, engine));
    } catch (const BadInput& input) {
      status = std::max(status, input.status);
    } catch (const spec::Refusal& refusal) {
      status = std::max(status, report(refusal.diagnostic()));
    }
  }
  return status;
}

} // namespace

Command test_command() {
  Option specs = spec_operand();
  specs.repeats = true;
  const std::vector<Option> own{
      specs,
      {"--coverage", "", "list the axioms and productions that no test uses"},
      {"--json", "", "print one line of JSON for each spec"},
  };
  return {"test",
          "Run the tests that specs hold",
          joined({own, engine_options(), limit_options()}),
          {"imi test Tiny/Tiny.imi", "imi test --coverage petit"},
          test_specs};
}

} // namespace imi::tool
