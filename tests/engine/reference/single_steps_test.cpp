#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

#include "engine/reference/single_steps.hpp"

namespace imi::testing {
namespace {

constexpr const char* overlapping_spec = R"(
sorts
  T
constructors
  a, b : T
  pair : T, T -> T
operations
  coin, loop : T
  is_a, guarded, slow : T -> T
variables
  x : T
axioms
  heads: coin = a
  tails: coin = b
  loop = loop
  yes: is_a(a) = a
  no:  is_a(x) = b   otherwise
  guard: guarded(x) = a   if x != b
  slow(x) = a   if loop == x
)";

struct StepTexts {
  std::vector<std::string> steps; ///< `AXIOM@POSITION RESULT`
  bool complete;
};

StepTexts steps_of(const std::string& term, engine::Positions positions = engine::Positions::all) {
  static const auto language = load_text(overlapping_spec);
  const spec::Spec& spec = language->spec();
  engine::Settings settings;
  settings.limits.steps = 100;
  const engine::SingleSteps found =
      engine::Stepper(spec, settings).steps(term_of(*language, term), positions);
  StepTexts texts{{}, found.complete};
  for (const engine::SingleStep& step : found.steps) {
    std::string text = (step.axiom ? spec.axioms[*step.axiom].name : "") + "@";
    for (const std::uint32_t index : step.position) {
      text += std::to_string(index);
    }
    texts.steps.push_back(text + " " + spec::to_text(spec.signature, step.result));
  }
  return texts;
}

} // namespace

TEST_CASE("Single steps are found by every axiom at every position") {
  using Steps = std::vector<std::string>;
  const auto [term, expected] = GENERATE(table<std::string, Steps>({
      {"pair(a, b)", Steps{}},
      {"pair(coin, is_a(a))",
       Steps{"heads@0 pair(a, is_a(a))", "tails@0 pair(b, is_a(a))", "yes@1 pair(coin, a)"}},
      {"is_a(b)", Steps{"no@ b"}},
      {"is_a(guarded(a))", Steps{"guard@0 is_a(a)"}},
      {"guarded(b)", Steps{}},
      {"guarded(a) == a", Steps{"guard@0 a == a"}},
      {"1 / 0", Steps{R"(@ error("division by zero"))"}},
      {R"(is_a(error("e")))", Steps{R"(@ error("e"))"}},
      {R"(catch(error("e"), caught))", Steps{R"(@ "e")"}},
      {"catch(guarded(a), b)", Steps{"guard@0 catch(a, b)"}},
      {"if true then a else is_a(a)", Steps{"yes@2 if true then a else a", "@ a"}},
  }));
  CAPTURE(term);
  const StepTexts found = steps_of(term);
  CHECK(found.steps == expected);
  CHECK(found.complete);
}

TEST_CASE("Active positions leave out lazy arguments") {
  CHECK(steps_of("if true then a else coin", engine::Positions::active).steps ==
        std::vector<std::string>{"@ a"});
}

TEST_CASE("A condition that does not end leaves the steps incomplete, and blocks otherwise") {
  const StepTexts found = steps_of("is_a(slow(a))");
  CHECK(found.steps.empty());
  CHECK_FALSE(found.complete);
}

} // namespace imi::testing
