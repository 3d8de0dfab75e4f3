// Every way to rewrite gives the reference rewriter's result, error, place and output.

#include "engine/c/compiled_rewriter.hpp"
#include "tests/catch.hpp"
#include "tests/engine/differential/dice.hpp"
#include "tests/engine/differential/random_program.hpp"
#include "tests/engine/differential/random_system.hpp"
#include "tests/support/process.hpp"
#include "tests/support/specs.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>

namespace imi::testing {
namespace {

using engine::Heap;
using engine::OnStuck;
using engine::Specialise;

constexpr std::uint64_t reference_steps = 200'000;
constexpr std::array paces{Heap::Pace::normal, Heap::Pace::collect_at_every_allocation};

/// One term of one spec, and all that can be seen of rewriting it.
class Trial {
public:
  Trial(const library::Language& language, spec::Term term, OnStuck on_stuck)
      : language_(language), term_(std::move(term)), on_stuck_(on_stuck),
        expected_(observe({.kind = library::EngineKind::reference}, reference_steps)) {}

  /// False if the reference rewriter met a limit, which says nothing of the others.
  [[nodiscard]] bool is_decided() const { return !expected_.empty(); }

  void check_native() const {
    for (const Specialise specialise : {Specialise::never, Specialise::always}) {
      for (const Heap::Pace pace : paces) {
        INFO("specialise " << int(specialise) << ", pace " << int(pace));
        REQUIRE(observe({.native = {specialise, pace}}, std::nullopt) == expected_);
      }
    }
    INFO("counting rewrites");
    REQUIRE(observe({.native = {Specialise::always}}, 100 * reference_steps) == expected_);
  }

  void check_compiled(Specialise specialise) const {
    const TemporaryFolder folder;
    const std::string source =
        folder.write("program.c", engine::compile_to_c(language_.spec(), term_, specialise));
    const Finished built =
        run_shell(fmt::format("cc -O2 -w -shared -fPIC {0} -o {0}.so", shell_word(source)));
    REQUIRE(built.err.empty());
    const std::unique_ptr<void, int (*)(void*)> library(dlopen((source + ".so").c_str(), RTLD_NOW),
                                                        dlclose);
    REQUIRE(library != nullptr);
    const auto* program = static_cast<const imi_program*>(dlsym(library.get(), "imi_program"));
    for (const Heap::Pace pace : paces) {
      library::EngineOptions options;
      options.factory = [&](const spec::Spec& spec, engine::Settings settings) {
        return engine::make_compiled_rewriter(spec, std::move(settings), *program, {.pace = pace});
      };
      INFO("compiled, specialise " << int(specialise) << ", pace " << int(pace));
      REQUIRE(observe(options, std::nullopt) == expected_);
    }
  }

private:
  [[nodiscard]] std::string observe(const library::EngineOptions& options,
                                    std::optional<std::uint64_t> steps) const {
    std::string output;
    engine::Settings settings;
    settings.on_stuck = on_stuck_;
    settings.limits.steps = steps;
    settings.limits.memory_bytes = std::size_t{64} << 20U;
    settings.limits.integer_bits = 20'000;
    settings.environment.write = [&output](std::string_view text) { output += text; };
    settings.environment.read =
        library::reader_of("3 -4 5 99999999999999999999 0 1 2 3 4 5 6 7 8 9");
    const engine::Outcome outcome =
        library::make_rewriter(language_, settings, options)->normalize(term_);
    if (outcome.stop > engine::Stop::stuck ||
        (outcome.term && outcome.term.size() > reference_steps)) {
      return "";
    }
    return fmt::format("{} at {} after writing {}", outcome_text(language_.spec(), outcome),
                       outcome.place.begin, output);
  }

  const library::Language& language_;
  spec::Term term_;
  OnStuck on_stuck_;
  std::string expected_;
};

/// Gives each decided trial, with its number, to `check`.
template <class Check>
void for_random_systems(std::uint32_t seeds, OnStuck on_stuck, const Check& check) {
  std::size_t trials = 0;
  std::size_t decided = 0;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const RandomSystem system = random_system(on_stuck == OnStuck::keep ? 2 * seed : 2 * seed + 1);
    INFO("seed " << seed << "\n" << system.spec);
    const auto language = load_text(system.spec);
    for (const std::string& text : system.terms) {
      INFO(text);
      ++trials;
      if (const Trial trial(*language, term_of(*language, text), on_stuck); trial.is_decided()) {
        check(trial, decided++);
      }
    }
  }
  CHECK(decided > trials * 3 / 4);
}

template <class Check>
void for_random_programs(const std::string& spec, std::string (*generate)(std::uint32_t),
                         std::uint32_t seeds, const Check& check) {
  const auto language = load_file(spec);
  std::size_t decided = 0;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const std::string text = generate(seed);
    INFO("seed " << seed << "\n" << text);
    const Trial trial(*language, library::run_call(*language, program_of(*language, text)),
                      OnStuck::fail);
    if (trial.is_decided()) {
      check(trial, decided++);
    }
  }
  CHECK(decided > seeds / 2);
}

void natively(const Trial& trial, std::size_t /*number*/) {
  trial.check_native();
}

void through_c(const Trial& trial, std::size_t number) {
  trial.check_compiled(number % 2 == 0 ? Specialise::always : Specialise::never);
}

} // namespace

TEST_CASE("native code agrees with the reference on random systems", "[differential]") {
  for_random_systems(seed_count(15), OnStuck::keep, natively);
  for_random_systems(seed_count(15), OnStuck::fail, natively);
}

TEST_CASE("native code agrees with the reference on random programs", "[differential]") {
  for_random_programs("pl0/pl0.imi", random_pl0_program, seed_count(30), natively);
  for_random_programs("petit/petit.imi", random_petit_program, seed_count(30), natively);
}

TEST_CASE("native code agrees with the reference on a loop with many large integers live",
          "[differential]") {
  constexpr int variables = 90;
  std::string names = "i";
  std::string body = "i := i + 1";
  for (int each = 0; each < variables; ++each) {
    names += fmt::format(", v{}", each);
    body += fmt::format("; v{0} := v{0} * 99999999999999999999 + i + {0}", each);
  }
  const auto language = load_file("pl0/pl0.imi");
  const std::string text = fmt::format("var {}; while i < 4 do begin {} end.", names, body);
  const Trial trial(*language, library::run_call(*language, program_of(*language, text)),
                    OnStuck::fail);
  REQUIRE(trial.is_decided());
  trial.check_native();
}

TEST_CASE("native code agrees with the reference on the bundled specs' tests", "[differential]") {
  std::size_t programs = 0;
  for (const char* path :
       {"pl0/pl0.imi", "pl0/pl0-goto.imi", "pl0/pl0-exceptions.imi", "examples/fun/fun.imi",
        "examples/simple/simple.imi", "examples/simple/simple-denotational.imi"}) {
    const auto language = load_file(path);
    for (const spec::Test& test : language->spec().tests) {
      spec::Diagnostics diagnostics;
      if (const spec::Term program =
              test.program ? language->syntax().parse(*test.program, diagnostics) : spec::Term{}) {
        INFO(path << ": " << test.name);
        const Trial trial(*language, library::run_call(*language, program), OnStuck::fail);
        REQUIRE(trial.is_decided());
        trial.check_native();
        ++programs;
      }
    }
  }
  CHECK(programs > 20);
}

TEST_CASE("compiled C agrees with the reference", "[differential][compiled]") {
  if (!is_installed("cc")) {
    WARN("skipped: there is no C compiler");
    return;
  }
  constexpr std::size_t terms_per_compilation = 7;
  for_random_systems(seed_count(12), OnStuck::fail, [](const Trial& trial, std::size_t number) {
    if (number % terms_per_compilation == 0) {
      through_c(trial, number);
    }
  });
  for_random_programs("pl0/pl0.imi", random_pl0_program, seed_count(6), through_c);
  for_random_programs("petit/petit.imi", random_petit_program, seed_count(4), through_c);
}

} // namespace imi::testing
