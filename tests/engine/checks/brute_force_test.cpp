#include "engine/checks/confluence/divergence.hpp"
#include "engine/checks/confluence/plain_confluence.hpp"
#include "engine/reference/single_steps.hpp"
#include "spec/print.hpp"
#include "tests/catch.hpp"
#include "tests/engine/checks/checking.hpp"

#include <cstdlib>
#include <fmt/format.h>
#include <map>
#include <random>
#include <set>
#include <unordered_set>

// Verdicts on random small systems, against brute force on the reference rewriter.
// IMI_CHECK_SYSTEMS sets how many systems are tried.

using namespace imi;
using namespace imi::testing;
using engine::checks::Answer;
using engine::checks::Budget;
using library::Question;
using spec::Term;

namespace {

using TermSet = std::unordered_set<Term, spec::TermHash>;

unsigned system_count(unsigned usual) {
  const char* asked = std::getenv("IMI_CHECK_SYSTEMS");
  return asked != nullptr ? static_cast<unsigned>(std::stoul(asked)) : usual;
}

class Dice {
public:
  explicit Dice(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t bound) { return random_() % bound; }
  std::string pick(const std::vector<std::string>& options) {
    return options[below(options.size())];
  }

  /// Fills each `_` of a random form, down to `depth`.
  std::string term(const std::vector<std::string>& forms, const std::vector<std::string>& leaves,
                   std::size_t depth) {
    std::string text;
    for (const char character : depth == 0 ? pick(leaves) : pick(forms)) {
      text += character == '_' ? term(forms, leaves, below(depth)) : std::string(1, character);
    }
    return text;
  }

private:
  std::mt19937 random_;
};

struct Reachable {
  TermSet terms;
  TermSet normal_forms;
  bool is_whole = true;
};

Reachable reachable_from(engine::Stepper& stepper, const Term& start, std::size_t most) {
  Reachable found{{start}, {}};
  std::vector<Term> queue{start};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    if (next == most || queue[next].size() > 60) {
      found.is_whole = false;
      break;
    }
    const auto steps = stepper.steps(queue[next]).steps;
    if (steps.empty()) {
      found.normal_forms.insert(queue[next]);
    }
    for (const engine::SingleStep& step : steps) {
      if (found.terms.insert(step.result).second) {
        queue.push_back(step.result);
      }
    }
  }
  return found;
}

bool meet(const Reachable& a, const Reachable& b) {
  return std::any_of(a.terms.begin(), a.terms.end(),
                     [&](const Term& term) { return b.terms.contains(term); });
}

/// Whether the term has two normal forms, or two reducts with finitely many reducts and none
/// shared.
bool visibly_diverges(engine::Stepper& stepper, const Term& start) {
  const Reachable all = reachable_from(stepper, start, 30);
  if (!all.is_whole || all.normal_forms.size() > 1) {
    return all.normal_forms.size() > 1;
  }
  TermSet common = all.terms;
  for (const Term& term : all.terms) {
    const Reachable below = reachable_from(stepper, term, 30);
    std::erase_if(common, [&](const Term& other) { return !below.terms.contains(other); });
  }
  return common.empty();
}

/// Whichever of the prover and the search for a counter-example did not answer must fail.
bool has_opposite_verdict(const spec::Spec& spec, Answer answer) {
  namespace confluence = engine::checks::confluence;
  if (answer != Answer::proved) {
    return answer == Answer::refuted && confluence::prove(spec, brief_budget());
  }
  const confluence::Trs trs(spec);
  const auto peaks = confluence::critical_peaks(trs, {}).value_or(confluence::Peaks());
  return confluence::DivergenceSearch(spec, trs, peaks).run(5, brief_budget()).has_value();
}

const std::vector<std::string> plain_forms{"(g _)", "(h _)", "(f _ _)", "(f _ _)"};

std::vector<std::string> random_rules(Dice& dice) {
  std::vector<std::string> rules;
  for (std::size_t count = 2 + dice.below(3); rules.size() < count;) {
    const std::string left = dice.term(plain_forms, {"a", "b", "x", "y"}, dice.below(3));
    std::vector<std::string> leaves{"a", "b"};
    for (const char* variable : {"x", "y"}) {
      leaves.insert(leaves.end(), left.find(variable) == std::string::npos ? 0 : 2, variable);
    }
    const std::string right = dice.term(plain_forms, leaves, dice.below(3));
    if (left != "x" && left != "y") {
      rules.push_back(fmt::format("{} {}", left, right));
    }
    if (dice.below(8) == 0 && right.starts_with("(f")) {
      rules.emplace_back("(f x y) (f y x)");
    }
  }
  return rules;
}

std::string random_conditional_spec(Dice& dice) {
  const std::vector<std::string> forms{"(_ + _)",    "(_ - _)",   "(_ / 2)", "(_ % -3)", "(6 / _)",
                                       "div(_, -2)", "mod(_, 2)", "abs(_)",  "g(_)"};
  std::string text = "operations\n  f : INT, NAT -> INT\n  g : INT -> INT\n"
                     "variables\n  x : INT\n  n : NAT\naxioms\n  g(x) = 6 / (x - 1)\n";
  const auto number = [&](std::size_t depth) {
    return dice.term(forms, {"x", "n", "0", "1"}, depth);
  };
  const std::string a = number(dice.below(3));
  const std::string b = number(dice.below(2));
  for (std::size_t count = 2 + dice.below(2); count > 0; --count) {
    const std::string right = number(dice.below(2));
    const std::string relation = dice.pick({"<", "<=", "==", "!=", ">", ">="});
    const std::string first = dice.below(5) == 0 ? number(1) + " >= 0, " : "";
    const bool is_otherwise = dice.below(12) == 0;
    text += is_otherwise
                ? fmt::format("  f(x, n) = {} otherwise\n", right)
                : fmt::format("  f(x, n) = {} if {}{} {} {}\n", right, first, a, relation, b);
  }
  return text;
}

/// What each axiom that applies to the call gives; all errors count as one.
std::set<std::string> results_by_axiom(const library::Language& language, engine::Stepper& stepper,
                                       engine::Rewriter& rewriter, const Term& call) {
  std::set<std::string> results;
  for (const engine::SingleStep& step : stepper.steps(call).steps) {
    const std::string result = outcome_text(language.spec(), rewriter.normalize(step.result));
    results.insert(result.starts_with("error") ? "error" : result);
  }
  return results;
}

bool try_confluence_verdicts(std::chrono::milliseconds time) {
  std::map<Answer, unsigned> answers;
  const unsigned count = system_count(80);
  for (unsigned seed = 0; seed < count; ++seed) {
    Dice dice(seed);
    const std::vector<std::string> rules = random_rules(dice);
    INFO("seed " << seed << ": " << fmt::format("{}", fmt::join(rules, "; ")));
    const auto language = load_rules("a0 b0 c0 g1 h1 f2", rules);
    const auto verdict = verdict_on(*language, Question::confluence, Budget().at_most(time));
    INFO(verdict.reason);
    ++answers[verdict.answer];
    engine::Stepper stepper(language->spec(), {});
    if (verdict.witness) {
      const auto& derivations = verdict.witness->derivations;
      const auto end = [&](std::size_t i) {
        return derivations[i].empty() ? verdict.witness->term : derivations[i].back().result;
      };
      CHECK_FALSE(meet(reachable_from(stepper, end(0), 200), reachable_from(stepper, end(1), 200)));
    }
    CHECK_FALSE(has_opposite_verdict(language->spec(), verdict.answer));
    for (int trial = 0; trial < 40 && verdict.answer == Answer::proved; ++trial) {
      const std::string start = dice.term(plain_forms, {"a", "b", "c"}, 1 + dice.below(3));
      INFO(start);
      CHECK_FALSE(visibly_diverges(stepper, term_of(*language, start)));
    }
  }
  return std::min(answers[Answer::proved], answers[Answer::refuted]) >= count / 5;
}

bool try_verdicts_on_conditional_axioms(std::chrono::milliseconds time) {
  std::map<std::pair<Question, Answer>, unsigned> answers;
  const unsigned count = system_count(40);
  for (unsigned seed = 0; seed < count; ++seed) {
    Dice dice(seed);
    const std::string text = random_conditional_spec(dice);
    INFO("seed " << seed << "\n" << text);
    const auto language = load_text(text);
    engine::Stepper stepper(language->spec(), {});
    const auto rewriter = engine::make_reference_rewriter(language->spec(), {});
    const spec::SymbolId f = language->spec().signature.symbols_named("f").front();
    for (const Question question : {Question::consistency, Question::completeness}) {
      const auto is_faulty = [&](const Term& call) {
        const std::size_t results = results_by_axiom(*language, stepper, *rewriter, call).size();
        return question == Question::consistency ? results > 1 : results == 0;
      };
      const auto verdict = verdict_on(*language, question, Budget().at_most(time));
      INFO(summary_of(verdict));
      ++answers[{question, verdict.answer}];
      CHECK((!verdict.witness || is_faulty(verdict.witness->term)));
      for (int i = 0; i < 15 * 8 && verdict.answer == Answer::proved; ++i) {
        CHECK_FALSE(is_faulty(Term::apply(f, {Term::integer(i / 8 - 7), Term::integer(i % 8)})));
      }
    }
  }
  return std::ranges::all_of(
      std::array{Question::consistency, Question::completeness}, [&](Question question) {
        return answers[{question, Answer::proved}] > 0 && answers[{question, Answer::refuted}] > 0;
      });
}

} // namespace

TEST_CASE("brute force contradicts no verdict on confluence") {
  CHECK(decides_enough(std::chrono::milliseconds(150), try_confluence_verdicts));
}

TEST_CASE("brute force contradicts no verdict on conditional axioms") {
  CHECK(decides_enough(std::chrono::milliseconds(150), try_verdicts_on_conditional_axioms));
}

TEST_CASE("completeness of patterns is decided as brute force decides it") {
  const std::vector<std::string> values{"a",       "b",       "s(a)",      "s(b)",
                                        "s(s(a))", "s(s(b))", "s(s(s(a)))"};
  unsigned complete = 0;
  for (unsigned seed = 0; seed < system_count(60); ++seed) {
    Dice dice(seed);
    std::string text = "sorts\n  T\nconstructors\n  a, b : T\n  s : T -> T\n"
                       "operations\n  f : T, T -> T\naxioms\n";
    const std::vector<std::string> patterns{"_", "_", "a", "b", "s(_)", "s(_)", "s(a)", "s(s(_))"};
    for (std::size_t count = 3 + dice.below(8); count > 0; --count) {
      const std::string first = dice.pick(patterns);
      text += fmt::format("  f({}, {}) = a\n", first, dice.pick(patterns));
    }
    INFO(text);
    const auto language = load_text(text);
    bool is_complete = true;
    for (const std::string& first : values) {
      for (const std::string& second : values) {
        is_complete =
            is_complete && reduce(*language, fmt::format("f({}, {})", first, second)) == "a";
      }
    }
    complete += is_complete ? 1U : 0U;
    CHECK(verdict_on(*language, Question::completeness).answer ==
          (is_complete ? Answer::proved : Answer::refuted));
  }
  CHECK(complete > 0);
}
