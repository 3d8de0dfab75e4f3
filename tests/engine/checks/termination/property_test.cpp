#include "engine/checks/termination/prover.hpp"
#include "engine/checks/termination/termination.hpp"
#include "tests/catch.hpp"
#include "tests/engine/checks/checking.hpp"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <random>
#include <unordered_set>

using namespace imi;
using namespace imi::engine::checks;
using spec::Term;

namespace {

class RandomSystems {
public:
  explicit RandomSystems(unsigned seed) : random_(seed) {}

  /// Every fourth has only constants and application.
  std::string rewrite_system() {
    is_applicative_ = pick(4) == 0;
    std::string text = "(format TRS) (fun a 0) (fun b 0) (fun g 1) (fun h 1) (fun f 2)\n";
    for (std::size_t rules = 1 + pick(3); rules > 0; --rules) {
      variables_.clear();
      const std::string left = call(2, true);
      text += fmt::format("(rule {} {})\n", left, term(3, false));
    }
    return text;
  }

  std::string counting_spec() {
    constexpr std::array numbers{"m",     "n",     "m - 1", "n - 1", "m + 1",
                                 "m - n", "m / 2", "0",     "2",     "-n"};
    constexpr std::array tests{">", ">", ">=", "<", "!=", "=="};
    const auto number = [&] { return numbers.at(pick(numbers.size())); };
    std::string text = "operations\n  f, g : INT, INT -> INT\nvariables\n  m, n : INT\naxioms\n";
    for (const char* operation : {"f", "g"}) {
      text += fmt::format("  {}(m, n) = if {}", operation, number());
      text += fmt::format(" {} ", tests.at(pick(tests.size())));
      text += number();
      text += fmt::format(" then {}(", pick(2) == 0 ? "f" : "g");
      text += fmt::format("{}, ", number());
      text += fmt::format("{}) else 0\n", number());
    }
    return text;
  }

private:
  std::size_t pick(std::size_t count) { return random_() % count; }

  std::string call(int depth, bool binds) {
    const std::string first = term(depth - 1, binds);
    if (is_applicative_ || pick(2) == 0) {
      return fmt::format("(f {} {})", first, term(depth - 1, binds));
    }
    return fmt::format("({} {})", pick(2) == 0 ? "g" : "h", first);
  }

  std::string term(int depth, bool binds) {
    if (depth > 0 && pick(3) > 0) {
      return call(depth, binds);
    }
    if (pick(3) == 0 || (!binds && variables_.empty())) {
      return pick(2) == 0 ? "a" : "b";
    }
    if (binds) {
      variables_ += "xyz"[pick(3)];
    }
    return {binds ? variables_.back() : variables_[pick(variables_.size())]};
  }

  std::mt19937 random_;
  std::string variables_;
  bool is_applicative_ = false;
};

std::vector<Term> all_reducts(const spec::Spec& spec, const Term& term) {
  std::vector<Term> reducts;
  spec::for_each_position(term, [&](const Term& part, const spec::Position& position) {
    for (const spec::Axiom& rule : spec.axioms) {
      if (const auto bindings = spec::match(rule.left, part)) {
        reducts.push_back(
            spec::replace_at(term, position, spec::substitute(rule.right, *bindings)));
      }
    }
  });
  return reducts;
}

bool holds_instance(const Term& term, const Term& pattern) {
  return spec::any_subterm(
      term, [&](const Term& part) { return spec::match(pattern, part).has_value(); });
}

bool leads_back(const spec::Spec& spec, const Term& start) {
  std::vector<Term> queue{start};
  std::unordered_set<Term, spec::TermHash> seen;
  for (std::size_t next = 0; next < queue.size() && next < 30; ++next) {
    for (const Term& reduct : all_reducts(spec, queue[next])) {
      if (holds_instance(reduct, start)) {
        return true;
      }
      if (reduct.size() < 40 && seen.insert(reduct).second) {
        queue.push_back(reduct);
      }
    }
  }
  return false;
}

/// Tries each left side with its variables as they are, or all one small term.
bool brute_force_finds_loop(const spec::Spec& spec) {
  std::vector<Term> fillers{Term()};
  for (const spec::Axiom& rule : spec.axioms) {
    spec::for_each_subterm(rule.left, [&](const Term& part) { fillers.push_back(part); });
  }
  return std::ranges::any_of(spec.axioms, [&](const spec::Axiom& rule) {
    return std::ranges::any_of(fillers, [&](const Term& filler) {
      return leads_back(spec, spec::substitute(rule.left, spec::Substitution(3, filler)));
    });
  });
}

void check_loop(const spec::Spec& spec, const Witness& witness) {
  Term current = witness.term;
  for (const Step& step : witness.derivations.at(0)) {
    REQUIRE(std::ranges::count(all_reducts(spec, current), step.result) > 0);
    current = step.result;
  }
  CHECK(holds_instance(current, witness.term));
  CHECK_FALSE(witness.derivations[0].empty());
}

bool prover_succeeds(const spec::Spec& spec, std::chrono::milliseconds time) {
  termination::Vocabulary vocabulary(spec);
  return termination::prove_termination(spec, vocabulary, Budget{}.at_most(time)).open.empty();
}

/// The prover is called on its own, as the search for loops would hide its faults by coming first.
bool try_termination_verdicts(std::chrono::milliseconds time) {
  RandomSystems systems(2024);
  std::size_t loops = 0;
  for (int round = 0; round < 150; ++round) {
    const std::string text = systems.rewrite_system();
    INFO(text);
    const auto language = testing::load_text(text, "random.ari");
    const spec::Spec& spec = language->spec();
    const Verdict verdict = check_termination(spec, Budget{}.at_most(time * 4));
    if (verdict.witness) {
      check_loop(spec, *verdict.witness);
    }
    if (verdict.witness || brute_force_finds_loop(spec)) {
      ++loops;
      CHECK(verdict.answer != Answer::proved);
      CHECK_FALSE(prover_succeeds(spec, time));
    }
  }
  return loops > 20;
}

} // namespace

TEST_CASE("termination: no verdict on a random system is contradicted", "[termination]") {
  CHECK(testing::decides_enough(std::chrono::milliseconds(40), try_termination_verdicts));
}

TEST_CASE("termination: what is proved by counting ends on the engine", "[termination]") {
  RandomSystems systems(7);
  std::size_t proofs = 0;
  for (int round = 0; round < 60; ++round) {
    const std::string text = systems.counting_spec();
    INFO(text);
    const auto language = testing::load_text(text);
    if (!prover_succeeds(language->spec(), std::chrono::seconds(20))) {
      continue;
    }
    ++proofs;
    engine::Settings settings;
    settings.limits.steps = 10'000;
    const auto rewriter = engine::make_reference_rewriter(language->spec(), settings);
    for (const spec::Axiom& axiom : language->spec().axioms) {
      for (int cell = 0; cell < 81; ++cell) {
        const Term call = Term::apply(axiom.left.symbol(),
                                      {Term::integer(cell / 9 - 4), Term::integer(cell % 9 - 4)});
        REQUIRE(rewriter->normalize(call).stop == engine::Stop::normal_form);
      }
    }
  }
  CHECK(proofs > 5);
}
