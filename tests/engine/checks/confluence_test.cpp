#include "engine/checks/confluence/criteria.hpp"
#include "engine/checks/confluence/reachability.hpp"
#include "engine/checks/confluence/reductions.hpp"
#include "engine/checks/confluence/relative_termination.hpp"
#include "tests/catch.hpp"
#include "tests/engine/checks/checking.hpp"
#include "tests/support/process.hpp"

using namespace imi;
using namespace imi::testing;
using namespace imi::engine::checks::confluence;

namespace {

struct PlainSystem {
  explicit PlainSystem(const std::vector<std::string>& rules)
      : language(load_rules("a0 b0 c0 d0 s1 g1 h1 f2 +2 *2", rules)), trs(language->spec()),
        peaks(critical_peaks(trs, {}).value_or(Peaks())) {}

  [[nodiscard]] std::string verdict() const {
    return summary_of(verdict_on(*language, library::Question::confluence));
  }
  [[nodiscard]] bool automata_separate(const std::string& a, const std::string& b) const {
    const auto first = ReductAutomaton::complete(trs, term_of(*language, a), 0);
    const auto second = ReductAutomaton::complete(trs, term_of(*language, b), 0);
    return first && second && first->is_disjoint_from(*second);
  }

  std::unique_ptr<library::Language> language;
  Trs trs;
  Peaks peaks;
};

const std::vector<std::string> addition_modulo_ac{"(+ a y) y", "(+ (s x) y) (s (+ x y))",
                                                  "(+ (+ x y) z) (+ x (+ y z))", "(+ x y) (+ y x)"};

} // namespace

TEST_CASE("parallel critical peaks combine inner redexes") {
  const PlainSystem system({"(f a a) c", "a b"});
  CHECK(system.peaks.size() == 2);
  CHECK(parallel_critical_peaks(system.trs, {}).value_or(Peaks()).size() == 3);
}

TEST_CASE("each criterion proves a system of its own kind") {
  CHECK(
      contains(PlainSystem({"(f a x) a", "(f x a) a", "b (s b)"}).verdict(), "weakly orthogonal"));
  CHECK(contains(PlainSystem({"(g a) (f b b)", "a b", "(g x) (f x x)", "c (s c)"}).verdict(),
                 "development closed"));
  CHECK(contains(PlainSystem({"(f x x) a", "(f x (s x)) b"}).verdict(), "Newman"));
  CHECK(contains(PlainSystem(addition_modulo_ac).verdict(), "modulo the reversible rules"));
  const PlainSystem streams(
      {"a (f b (g a))", "(g (f x y)) (f (s x) (g y))", "(h (f x y)) y", "(g (h a)) (h (g a))"});
  CHECK(has_decreasing_labelling(streams.trs, streams.peaks, {}));
  const PlainSystem associative({addition_modulo_ac[2], addition_modulo_ac[3]});
  CHECK(is_strongly_closed(associative.trs, associative.peaks, {}));
}

TEST_CASE("no criterion accepts the classic systems that are only locally confluent") {
  const std::vector<std::string> hindley{"a b", "b a", "a c", "b d"};
  const std::vector<std::string> huet{"(f x x) a", "(f x (g x)) b", "c (g c)"};
  const std::vector<std::string> klop{"(f x x) a", "(g x) (f x (g x))", "c (g c)"};
  const std::vector<std::string> levy{
      "(f a a) (* b b)", "a c", "(f c x) (f x x)", "(f x c) (f x x)",
      "(* b b) (f a a)", "b d", "(* d x) (* x x)", "(* x d) (* x x)"};
  for (const auto& rules : {hindley, huet, klop, levy}) {
    const PlainSystem system(rules);
    INFO(rules.front());
    CHECK_FALSE(is_development_closed(system.trs, system.peaks, {}));
    CHECK_FALSE(is_strongly_closed(system.trs, system.peaks, {}));
    CHECK_FALSE(has_decreasing_labelling(system.trs, system.peaks, {}));
    CHECK_FALSE(has_terminating_peaks(system.trs, system.peaks, {}));
    CHECK_FALSE(is_convergent_modulo_reversible_rules(system.trs, {}));
    CHECK(system.verdict().starts_with("refuted"));
  }
}

TEST_CASE("a system is reduced to smaller ones") {
  CHECK(disjoint_parts(PlainSystem({"(f x x) a", "b (s b)", "(g a) c"}).trs).size() == 2);
  CHECK(without_redundant_rules(PlainSystem({"a b", "b c", "a c", "d d"}).trs, {}).rules().size() ==
        2);
  CHECK(joining_subsystem(PlainSystem({"a b", "a c", "b c", "d (s d)"}).trs, {}).rules().size() ==
        1);
}

TEST_CASE("relative termination needs the strict rules to run out") {
  const std::vector<Rule> rules = PlainSystem(addition_modulo_ac).trs.rules();
  CHECK(terminates_relative_to({rules[0], rules[1]}, {rules[2], rules[3]}, {}));
  CHECK_FALSE(terminates_relative_to({rules[2]}, {rules[3]}, {}));
}

TEST_CASE("tree automata tell infinite sets of reducts apart") {
  const PlainSystem parity({"(g x) (g (s (s x)))"});
  const PlainSystem system({"(g x) (g (s x))", "a b"});
  CHECK(system.automata_separate("(g a)", "(g c)"));
  CHECK_FALSE(system.automata_separate("(g a)", "(g (s (s b)))"));
  CHECK(parity.automata_separate("(g a)", "(g (s a))"));
}

TEST_CASE("confluence is of open terms") {
  const PlainSystem system({"(g x) x", "(g x) (+ x a)", "(+ a y) y", "(+ (s x) y) (s (+ x y))"});
  CHECK(system.verdict() == "refuted: a term has two normal forms");
}
