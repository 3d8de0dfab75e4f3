#include "engine/checks/termination/orders/order.hpp"
#include "engine/checks/termination/orders/reduction_pair.hpp"
#include "engine/checks/termination/termination.hpp"
#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

#include <algorithm>
#include <sstream>

using namespace imi;
using namespace imi::engine::checks;

namespace {

Verdict termination_of(const library::Language& language, std::chrono::milliseconds time) {
  return check_termination(language.spec(), Budget{}.at_most(time));
}

/// `symbols` is `f 2 g 1 ...`, and `rules` has one rule a line.
Verdict ari_verdict(const std::string& symbols, const std::string& rules) {
  std::string text = "(format TRS)\n";
  std::istringstream words(symbols);
  for (std::string name, arity; words >> name >> arity;) {
    text.append("(fun ").append(name).append(" ").append(arity).append(")\n");
  }
  std::istringstream lines(rules);
  for (std::string line; std::getline(lines, line);) {
    text.append("(rule ").append(line).append(")\n");
  }
  return termination_of(*testing::load_text(text, "test.ari"), std::chrono::minutes(1));
}

Verdict imi_verdict(const std::string& text) {
  return termination_of(*testing::load_text(text), std::chrono::minutes(1));
}

/// Of `f : INT, INT -> INT`, with the variables m and n.
Answer counting_answer(const std::string& axioms, const std::string& sort = "INT") {
  return imi_verdict(
             "operations\n  f : " + sort + ", " + sort +
             " -> INT\n  IF : BOOL, lazy INT, lazy INT -> INT\nvariables\n  m, n : " + sort +
             "\n  a, b : INT\naxioms\n  IF(true, a, b) = a\n  IF(false, a, b) = b\n  " + axioms)
      .answer;
}

bool mentions(const Verdict& verdict, std::string_view words) {
  const auto has_words = [&](const spec::Note& note) {
    return note.message.find(words) != std::string::npos;
  };
  return has_words({{}, verdict.reason}) || std::ranges::any_of(verdict.details, has_words) ||
         std::ranges::any_of(verdict.proof, has_words);
}

void check_proved_by(const Verdict& verdict, std::string_view method) {
  INFO(verdict.reason);
  CHECK(verdict.answer == Answer::proved);
  CHECK(mentions(verdict, method));
}

const std::string streams = R"(sorts
  STREAM
constructors
  more : NAT, lazy STREAM -> STREAM
operations
  from : NAT -> STREAM
  nth  : STREAM, NAT -> NAT
  last : STREAM -> NAT
variables
  n, m : NAT
  s    : STREAM
axioms
  from(n) = more(n, from(n + 1))
  nth(more(m, s), 0) = m
  nth(more(m, s), n + 1) = nth(s, n)
)";

} // namespace

TEST_CASE("termination: each method proves what the cheaper ones cannot", "[termination]") {
  check_proved_by(ari_verdict("a 2 s 1 0 0", "(a 0 y) (s y)\n(a (s x) 0) (a x (s 0))\n"
                                             "(a (s x) (s y)) (a x (a (s x) y))"),
                  "subterm criterion");
  check_proved_by(ari_verdict("f 2 s 1", "(f (s x) y) (f y x)"), "size change");
  check_proved_by(ari_verdict("- 2 q 2 s 1 0 0", "(- x 0) x\n(- (s x) (s y)) (- x y)\n"
                                                 "(q (s x) (s y)) (s (q (- x y) (s y)))"),
                  "linear interpretations");
  check_proved_by(ari_verdict("f 1 p 1 s 1", "(p (s x)) x\n(f (s x)) (f (p (s x)))"),
                  "rule removal");
  check_proved_by(ari_verdict("a 1 b 1", "(a (a x)) (a (b (a x)))"), "no call can lead back");
  check_proved_by(ari_verdict("f 3 a 0 b 0 g 1", "(f a b x) (f x x x)\n(g x) a"), "innermost");
  check_proved_by(ari_verdict("app 2 map 0 cons 0",
                              "(app (app map f) (app (app cons x) y)) "
                              "(app (app cons (app f x)) (app (app map f) y))"),
                  "uncurrying");
  check_proved_by(ari_verdict("f 2 g 3 le 2 s 1 0 0 t 0 u 0 p 1",
                              "(le 0 y) t\n(le (s x) 0) u\n(le (s x) (s y)) (le x y)\n(p 0) 0\n"
                              "(p (s x)) x\n(f x y) (g (le x y) x y)\n(g u x y) (f (p x) y)"),
                  "innermost");
}

TEST_CASE("termination: loops of all rewriting", "[termination]") {
  // Toyama's system ends under every innermost strategy.
  CHECK(ari_verdict("f 3 g 2 0 0 1 0", "(f 0 1 x) (f x x x)\n(g x y) x\n(g x y) y").answer ==
        Answer::refuted);
  // Neither matching nor unification alone finds this one.
  CHECK(ari_verdict("f 3 s 1 0 0", "(f x 0 y) (f (s x) y y)").answer == Answer::refuted);

  const Verdict growing = ari_verdict("f 1 g 1 s 1", "(f x) (s (g x))\n(g x) (f (s x))");
  REQUIRE(growing.witness);
  CHECK(growing.witness->derivations.at(0).size() == 2);
  CHECK(mentions(growing, "its own instance"));

  CHECK(ari_verdict("f 1", "(f x) y").answer == Answer::refuted);
  CHECK(ari_verdict("f 1", "x (f x)").answer == Answer::refuted);
}

TEST_CASE("termination: a REC condition is a call, and a loop is well-sorted", "[termination]") {
  const auto answer = [](const std::string& rules,
                         std::chrono::seconds time = std::chrono::minutes(1)) {
    const std::string text = "SORTS\nA B\nCONS\na : -> A\nb : -> A\ns : A -> A\nOPNS\nf : A -> A\n"
                             "t : A A A -> A\ng : B B -> B\nVARS\nX : A\nY Z : B\nRULES\n" +
                             rules;
    return termination_of(*testing::load_text(text, "test.rec"), time).answer;
  };
  CHECK(answer("f(s(X)) -> a if f(X) -><- a") == Answer::proved);
  CHECK(answer("f(X) -> f(X) if X -><- b") == Answer::refuted);
  constexpr std::chrono::seconds briefly(1); // These may stay undecided.
  CHECK(answer("f(X) -> a if f(s(X)) -><- a", briefly) != Answer::proved);
  CHECK(answer("f(X) -> f(X) if X ->/<- X", briefly) != Answer::refuted);
  CHECK(answer("t(a, b, X) -> t(X, X, X)\ng(Y, Z) -> Y\ng(Y, Z) -> Z", briefly) != Answer::refuted);
}

TEST_CASE("termination: counting under guards", "[termination]") {
  for (const char* axioms : {
           "f(m, n) = f(m - 1, n) if m > 0",
           "f(m, n) = if m >= n then 0 else f(m + 1, n)",
           "f(m, n) = IF(m > 1000000000000, 0, f(m + 2, n))",
           "f(m, n) = 0 if m <= 0\n  f(m, n) = f(m - 1, n) [otherwise]",
           "f(m, n) = f(m / 2, n) if m > 1",
           "f(m, n) = f(m - 1, f(m, n - 1)) if m > 0 and n > 0",
           "f(m, n) = f(a, n) if m > 0 where a = m - 3",
       }) {
    INFO(axioms);
    CHECK(counting_answer(axioms) == Answer::proved);
  }
  CHECK(counting_answer("f(m + 1, n) = f(m, n)", "NAT") == Answer::proved);
  CHECK(counting_answer("f(m, 0) = m\n  f(m, n) = f(n, m % n) [otherwise]", "NAT") ==
        Answer::proved);
  for (const char* axioms : {
           "f(m, n) = f(m - 1, n) if m != 0",
           "f(m, n) = f(m + 1, n + 1) if m < n",
           "f(m, n) = IF(m > 0, 0, f(m - 1, n))",
           "f(m, n) = 0 if f(m - 1, n) > 0, m > 0",
           "f(m, n) = f(div(m, 2), n) if m != 0",
       }) {
    INFO(axioms);
    CHECK(counting_answer(axioms) != Answer::proved);
  }
  CHECK(counting_answer("f(m, n) = f(n, m) if m + n == 1") == Answer::refuted);
}

TEST_CASE("termination: numbers inside constructors, and lengths of strings", "[termination]") {
  check_proved_by(imi_verdict(R"(sorts
  JOB
constructors
  repeat : NAT, STRING -> JOB
operations
  do : JOB -> NAT
  scan : STRING -> NAT
variables
  n : NAT
  s : STRING
axioms
  do(repeat(n + 1, s)) = do(repeat(n, s ++ s))
  scan(s) = if s == "" then 0 else scan(substring(s, 1, length(s)))
)"),
                  "x1.1 for do#");
}

TEST_CASE("termination: a stuck call in a pattern is not a smaller one", "[termination]") {
  CHECK(imi_verdict(R"(sorts
  S
constructors
  h : S -> S
operations
  f : S -> S
  g : NAT -> S [partial]
axioms
  g(1) = h(g(0))
  f(h(g(0))) = f(g(1))
)")
            .answer == Answer::refuted);
}

TEST_CASE("termination: lazy constructors", "[termination]") {
  CHECK(imi_verdict(streams).answer == Answer::proved);
  CHECK(imi_verdict(streams + "  last(more(m, s)) = last(s)\n").answer != Answer::proved);
  std::string strict = streams;
  strict.erase(strict.find("lazy "), 5);
  const Verdict verdict = imi_verdict(strict);
  CHECK(verdict.answer == Answer::refuted);
  CHECK(mentions(verdict, "argument 2 of `more`"));
}

TEST_CASE("termination: endless operations, and the want of lazy", "[termination]") {
  const auto verdict = [](const std::string& mark, const std::string& more = "") {
    return imi_verdict("operations\n  WHILE : INT -> INT [endless]\n  other : INT -> INT\n"
                       "  IF : BOOL, " +
                       mark + "INT, INT -> INT\nvariables\n  a, b : INT\naxioms\n" +
                       "  IF(true, a, b) = a\n  IF(false, a, b) = b\n"
                       "  WHILE(a) = IF(a != 0, WHILE(a - 1), a)\n" +
                       more);
  };
  const Verdict rest = verdict("lazy ");
  CHECK(rest.answer == Answer::unknown);
  CHECK(mentions(rest, "only by calling `WHILE`"));
  CHECK(verdict("lazy ", "  other(a) = other(a)\n").answer == Answer::refuted);
  const Verdict strict = verdict("");
  CHECK(strict.answer == Answer::refuted);
  CHECK(mentions(strict, "argument 2 of `IF`"));
}

TEST_CASE("termination: a loop that the engine does not follow refutes nothing", "[termination]") {
  CHECK(imi_verdict("operations\n  f : INT -> INT\nvariables\n  n : INT\naxioms\n"
                    "  f(n) = error(\"stop\") + f(n)\n")
            .answer == Answer::unknown);
}

TEST_CASE("termination: Petit and the prelude", "[termination]") {
  CHECK(termination_of(*testing::load_file("petit/petit.imi"), std::chrono::minutes(1)).answer ==
        Answer::proved);
  CHECK(imi_verdict("module All\n  import List(INT)\n  import Set(ID)\n  import Map(INT, INT)\n"
                    "  import Bindings(ID, NAT)\n  import Pair(INT, ID)\n")
            .answer == Answer::proved);
  CHECK(mentions(termination_of(*testing::load_file("pl0/pl0.imi"), std::chrono::minutes(1)),
                 "the rest ends"));
}

TEST_CASE("termination: without time, or on a huge axiom, it is unknown", "[termination]") {
  const auto petit = testing::load_file("petit/petit.imi");
  CHECK(termination_of(*petit, std::chrono::milliseconds(0)).answer == Answer::unknown);
  std::string deep;
  for (int level = 0; level < 5000; ++level) {
    deep += "(s ";
  }
  CHECK(mentions(ari_verdict("f 1 s 1", "(f x) " + deep + "x" + std::string(5000, ')')),
                 "too deeply nested"));
}

TEST_CASE("each family of orders finds what a plain sum cannot", "[termination]") {
  using namespace termination;
  const auto solver = engine::smt::Solver::create();
  REQUIRE(solver);
  // The first rule is the pair, and the others are the rules.
  const auto argument = [&](const std::string& rules, const OrderShape& shape) {
    const auto language = testing::load_text(
        "(format TRS) (fun F 1) (fun s 1) (fun p 1) (fun c 2) (fun d 2) " + rules, "test.ari");
    std::vector<Rule> all;
    for (const spec::Axiom& axiom : language->spec().axioms) {
      all.push_back({axiom.left, axiom.right});
    }
    const Problem problem{{all[0]},
                          std::make_shared<RuleSet>(std::vector(all.begin() + 1, all.end()))};
    const Vocabulary vocabulary(language->spec());
    CHECK_FALSE(reduction_pair(problem, {.name = "sum"}, vocabulary, *solver, {}));
    const auto step = reduction_pair(problem, shape, vocabulary, *solver, {});
    return step ? step->argument : "";
  };
  using Catch::Matchers::Matches;
  CHECK_THAT(argument("(rule (F (s x)) (F (p (s x)))) (rule (p (s x)) x)",
                      {.name = "", .negative_constants = true}),
             Matches(R"(.*\[p\] = max\(x1 - [12], 0\).*)"));
  CHECK_THAT(argument("(rule (F (s x)) (F (c x x))) (rule (c x y) x) (rule (c x y) y)",
                      {.name = "", .maxima = Maxima::all}),
             Matches(R"(.*\[c\] = max.*)"));
  CHECK_THAT(argument("(rule (F (c (s x) y)) (F (c x (d y y)))) (rule (c x y) y) (rule (d x y) x)"
                      "(rule (d x y) y)",
                      {.name = "", .dimension = 0, .path = true}),
             Matches(".*the precedence.*"));
  CHECK_THAT(argument("(rule (F (s (p x))) (F (p (s x)))) (rule (p x) x) (rule (s x) x)",
                      {.name = "", .dimension = 2}),
             Matches(R"(.*\[s\] = \(. .; . .\)x1.*)"));
}

TEST_CASE("an order's own check rejects what a faulty search might offer", "[termination]") {
  using namespace termination;
  constexpr SymbolId p = 0;
  constexpr SymbolId s = 1;
  const Term x = Term::variable(0);
  const auto of = [](SymbolId symbol, const Term& term) { return Term::apply(symbol, {term}); };
  Order order{1, {{p, {{-1}, {{1}}}}, {s, {{1}, {{1}}}}}, {}};
  CHECK(order.is_well_formed());
  CHECK_FALSE(order.is_monotone());
  CHECK(order.compare(of(s, x), of(p, of(s, x))) == Comparison::greater);
  CHECK(order.compare(x, of(p, x)) == Comparison::at_least);
  CHECK(order.compare(x, of(s, of(p, x))) == Comparison::unknown);
  CHECK(order.compare(of(s, x), Term::variable(1)) == Comparison::unknown);
  order.statuses = {{p, {0, {0}}}, {s, {0, {0}}}};
  CHECK_FALSE(order.is_well_formed());

  const Order path{0, {}, {{p, {1, {0}}}, {s, {0, {0}}}}};
  CHECK(path.compare(of(p, of(s, x)), of(s, of(s, of(p, x)))) == Comparison::greater);
  CHECK(path.compare(of(s, of(p, x)), of(p, of(s, x))) == Comparison::unknown);
}
