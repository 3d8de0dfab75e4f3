// The input is a spec (.imi or REC), whose terms both engines reduce.

#include "library/running.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace imi::fuzz {
namespace {

struct Run {
  engine::Outcome outcome;
  std::string output;

  [[nodiscard]] bool has_ended() const {
    return outcome.stop == engine::Stop::normal_form || outcome.stop == engine::Stop::error;
  }
};

Run run_on(library::EngineKind kind, const library::Language& language, const spec::Term& term) {
  Run run;
  engine::Settings settings;
  settings.limits = {.steps = 5'000,
                     .memory_bytes = std::size_t{64} << 20U,
                     .integer_bits = 4096,
                     .deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2)};
  settings.environment.write = [&](std::string_view text) { run.output += text; };
  run.outcome = library::make_rewriter(language, settings, {kind})->normalize(term);
  return run;
}

} // namespace

void test(std::string_view input) {
  const auto language = load(input, input.starts_with("REC-SPEC") ? "rec" : "imi");
  if (!language) {
    return;
  }
  for (const spec::Term& term : language->spec().terms) {
    const Run reference = run_on(library::EngineKind::reference, *language, term);
    const Run native = run_on(library::EngineKind::native, *language, term);
    // The engines count steps and memory differently, so only one may have met a limit.
    if (reference.has_ended() && native.has_ended()) {
      require(reference.outcome.stop == native.outcome.stop &&
                  reference.outcome.text == native.outcome.text &&
                  (reference.outcome.stop == engine::Stop::error ||
                   reference.outcome.term == native.outcome.term),
              "the engines give the same result");
      require(reference.output == native.output, "the engines write the same text");
    }
  }
}

} // namespace imi::fuzz
