#include "tests/catch.hpp"
#include "tests/engine/checks/checking.hpp"
#include "tests/support/process.hpp"

using namespace imi;
using namespace imi::testing;
using engine::checks::Answer;
using library::Question;

namespace {

const std::string declarations = R"(
sorts
  T
constructors
  a, b : T
  s    : T -> T
operations
  half, twice : INT -> INT
  depth       : T -> NAT
variables
  x, y : INT
  m, n : NAT
  t, u : T
  p, q : BOOL
  i, j : ID
  w    : STRING
axioms
  half(x) = 100 / x
  twice(x) = x + x
  depth(a) = 0
  depth(b) = 0
  depth(s(t)) = depth(t) + 1
)";

std::unique_ptr<library::Language> with_items(const std::string& operations,
                                              const std::vector<std::string>& items,
                                              const std::string& section = "axioms") {
  std::string text = declarations + "operations\n  " + operations + "\n" + section + "\n";
  for (const std::string& item : items) {
    text += "  " + item + "\n";
  }
  return load_text(text);
}

std::string consistency(const std::string& operations, const std::vector<std::string>& axioms,
                        const engine::checks::Budget& budget = {}) {
  return summary_of(verdict_on(*with_items(operations, axioms), Question::consistency, budget));
}

std::string completeness(const std::string& operations, const std::vector<std::string>& axioms) {
  return summary_of(verdict_on(*with_items(operations, axioms), Question::completeness));
}

std::string law(const std::string& equation, const engine::checks::Budget& budget = {}) {
  const auto language =
      with_items("loop : INT -> INT\naxioms\n  loop(x) = loop(x)", {equation}, "laws");
  return library::describe(
      *language, library::check(*language, std::array{Question::laws}, budget).findings.at(0));
}

std::string warnings(const std::string& text) {
  std::string all;
  for (const auto& warning :
       library::check(*load_text(text), std::array{Question::lint}).warnings) {
    all += warning.code + ": " + warning.message + "\n";
  }
  return all;
}

bool is_proved(const std::string& summary) {
  UNSCOPED_INFO(summary);
  return summary.starts_with("proved");
}

} // namespace

TEST_CASE("conditions that exclude each other prove consistency") {
  CHECK(is_proved(consistency("f : INT -> T", {"f(x) = a if x > 0", "f(x) = b if x < 1"})));
  CHECK(is_proved(consistency("f : NAT -> T", {"f(0) = a", "f(n + 1) = b"})));
  CHECK(is_proved(consistency("f : ID, ID -> T", {"f(i, i) = a", "f(i, j) = b if i != j"})));
  CHECK(
      is_proved(consistency("f : ID, ID -> T", {"f(i, j) = a if i < j", "f(i, j) = b if j < i"})));
  CHECK(is_proved(consistency("f : T -> T", {"f(t) = u where s(u) = t", "f(t) = b if t == a"})));
  CHECK(is_proved(
      consistency("f : INT -> T", {"f(x) = a if half(x) > 0", "f(x) = b if half(x) <= 0"})));
  CHECK(is_proved(consistency("f : T -> T", {"f(a) = a", "f(_) = b otherwise"})));
}

TEST_CASE("results that agree at an overlap prove consistency") {
  CHECK(is_proved(
      consistency("f : INT, INT -> INT", {"f(x, y) = x if x >= y", "f(x, y) = y if y >= x"})));
  CHECK(is_proved(consistency("f : INT -> INT", {"f(x) = twice(x)", "f(x) = 2 * x"})));
  CHECK(is_proved(consistency("f : INT -> INT", {R"(f(0) = error("one"))", R"(f(x) = 1 / x)"})));
}

TEST_CASE("a clash is found at its smallest term") {
  CHECK(consistency("f : INT -> T", {"f(x) = a if x >= 0", "f(x) = b if x <= 0"}) ==
        "refuted: f(0) gives both a and b");
  CHECK(consistency("f : INT -> T", {"f(x) = a if 7 * x == 864192", "f(x) = b"}) ==
        "refuted: f(123456) gives both a and b");
  CHECK(consistency("f : T -> NAT", {"f(t) = depth(t) % 9", "f(t) = depth(t)"}) ==
        "refuted: f(s(s(s(s(s(s(s(s(s(a)))))))))) gives both 0 and 9");
  CHECK(consistency("f : T -> T", {"f(_) = a otherwise", "f(s(_)) = b otherwise"}) ==
        "refuted: f(s(a)) gives both a and b");
}

TEST_CASE("a NAT is an INT, but not every INT is a NAT") {
  CHECK(is_proved(consistency("f : NAT -> T", {"f(n) = a", "f(n) = b if n < 0"})));
  CHECK(consistency("f : INT -> T", {"f(x) = a", "f(x) = b if x < 0"}) ==
        "refuted: f(-1) gives both a and b");
}

TEST_CASE("an error clashes with a value") {
  CHECK(consistency("f : INT -> INT", {"f(x) = 0 * half(x)", "f(x) = 0"}) ==
        R"(refuted: f(0) gives both error("division by zero") and 0)");
  // Which axiom is tried first decides whether f(0) fails.
  CHECK(consistency("f : INT -> T", {"f(x) = a if half(x) > 0, x > 0", "f(x) = b if x <= 0"}) ==
        R"(refuted: f(0) gives both error("division by zero") and b)");
  CHECK(is_proved(
      consistency("f : INT -> T", {"f(x) = a if x > 0, half(x) > 0", "f(x) = b if x <= 0"})));
  CHECK(consistency("f, zero : INT -> INT", {"zero(_) = 0", "f(x) = zero(half(x))", "f(x) = 0"})
            .starts_with("refuted"));
}

TEST_CASE("discarding an erroneous argument is no clash") {
  const std::vector<std::string> axioms{"zero(_) = 0", "g(x) = catch(zero(half(x)), 1)"};
  CHECK(is_proved(consistency("g, zero : INT -> INT", axioms)));
  // An overlap that only induction could settle forces the search through every order.
  const auto searched =
      consistency("g, zero : INT -> INT\n  f : T -> BOOL",
                  {axioms[0], axioms[1],
                   "f(t) = depth(t) < depth(s(s(t))) * depth(s(t))  and  t != s(t)", "f(_) = true"},
                  brief_budget());
  CHECK(searched.starts_with("unknown"));
}

TEST_CASE("two reads are not the same value") {
  CHECK_FALSE(is_proved(consistency(
      "f : INT -> T", {R"(f(x) = a if read_word(x) == "")", R"(f(x) = b if read_word(x) != "")"},
      brief_budget())));
  CHECK_FALSE(is_proved(
      consistency("f : INT -> INT", {R"(f(x) = write("a", x))", "f(x) = x"}, brief_budget())));
}

TEST_CASE("critical pairs that join prove nothing without termination") {
  CHECK(consistency("f, g : INT -> INT", {"f(x) = g(x)", "g(x) = f(x)", "f(x) = 0", "g(x) = 1"})
            .starts_with("refuted"));
  const std::string huet = "f : T, T -> T\n  c : T";
  CHECK(consistency(huet, {"f(t, t) = a", "f(t, s(t)) = b", "c = s(c)"}) ==
        "refuted: f(c, c) gives both a and b");
  CHECK(is_proved(consistency(huet, {"f(t, t) = a", "f(t, s(t)) = b", "c = s(a)"})));
  CHECK(is_proved(consistency(huet, {"f(t, t) = a", "f(_, _) = b otherwise", "c = s(c)"})));
}

TEST_CASE("a harmless overlap needs only its own operations to terminate") {
  CHECK(is_proved(consistency("f : INT -> INT\n  loop : INT -> INT [endless]",
                              {"f(x) = twice(x)", "f(x) = 2 * x", "loop(x) = loop(f(x))"})));
}

TEST_CASE("two stuck normal forms refute confluence, but not consistency") {
  const auto language = with_items("f, g : T -> T [partial]", {"f(t) = g(t)", "f(t) = a"});
  CHECK(summary_of(verdict_on(*language, Question::confluence)) ==
        "refuted: f(a) gives both g(a) and a");
  CHECK(verdict_on(*language, Question::consistency, brief_budget()).answer == Answer::unknown);
}

TEST_CASE("completeness is proved by cases and by Z3") {
  CHECK(is_proved(completeness("f : NAT -> T", {"f(0) = a", "f(1) = a", "f(n + 2) = b"})));
  CHECK(is_proved(
      completeness("f : INT -> T", {"f(x) = a if x % 2 == 0", "f(x) = b if abs(x % 2) == 1"})));
  CHECK(is_proved(completeness("f : T, T -> T", {"f(t, t) = a", "f(t, u) = b if t != u"})));
  CHECK(is_proved(
      completeness("f : T -> T", {"f(t) = u where s(u) = t", "f(t) = t if t == a or t == b"})));
  CHECK(is_proved(completeness("f : INT -> T", {"f(x) = a if half(x) * 0 == 0"})));
  CHECK(is_proved(completeness("f : T -> T [partial]", {"f(a) = a"})));
}

TEST_CASE("a missing case is shown as a term") {
  CHECK(completeness("f : T, T -> T",
                     {"f(a, _) = a", "f(_, a) = a", "f(s(_), _) = a", "f(_, b) = a"}) ==
        "refuted: no axiom applies to f(b, s(a))");
  CHECK(completeness("f : INT -> T", {"f(x) = a if x % 2 == 0", "f(x) = b if x % 2 == 1"}) ==
        "refuted: no axiom applies to f(-1)");
  CHECK(completeness("f : INT -> T", {"f(x) = a if 3 * x < 3702", "f(x) = b if 3 * x > 3702"}) ==
        "refuted: no axiom applies to f(1234)");
  CHECK(completeness("f : STRING -> T", {R"(f(w) = a if w != "needle")"}) ==
        R"(refuted: no axiom applies to f("needle"))");
  CHECK(
      completeness("f : STRING -> T", {"f(w) = a if length(w) < 6", "f(w) = b if length(w) > 6"}) ==
      R"(refuted: no axiom applies to f("aaaaaa"))");
  CHECK(completeness("f : T -> T\n  even : T -> BOOL [partial]",
                     {"even(a) = true", "f(t) = a if even(t)", "f(t) = b if not(even(t))"}) ==
        "refuted: no axiom applies to f(b)");
}

TEST_CASE("a sort with only infinite terms still has cases") {
  const auto language =
      load_text("sorts\n  S\nconstructors\n  more : NAT, lazy S -> S\n"
                "operations\n  first : S -> NAT\naxioms\n  first(more(0, _)) = 0\n");
  CHECK(verdict_on(*language, Question::completeness).answer == Answer::refuted);
}

TEST_CASE("a law is proved only by rewriting, or by trying every instance") {
  CHECK(contains(law("twice(x) = x + x"), "proved: both sides rewrite"));
  CHECK(contains(law("not(p and q) = not(p) or not(q)"), "proved: it holds in 4 instances"));
  CHECK(contains(law("twice(x) = 2 * x"), "unknown: no counter-example among"));
}

TEST_CASE("a false law is refuted with values") {
  CHECK(contains(law("twice(x) = x * x if x != 0"), "x = 1\n  left side = 2\n  right side = 1\n"));
  CHECK(contains(law("y = x where y = twice(x)"), "refuted"));
  CHECK(contains(law(R"(write("a", x) = x)"), "the sides write different text"));
  CHECK(contains(law("0 * half(x) = 0"), "x = 0"));
}

TEST_CASE("a run that passes its budget is undecided, and no pass") {
  const std::string report = law("(if p then loop(0) else 0) = 0");
  CHECK(contains(report, "unknown"));
  CHECK(contains(report, "1 undecided"));
}

TEST_CASE("a program that refutes a law is printed as source") {
  const auto language = load_text(R"imi(
syntax
  E ::= one: "1" | minus: E "-" E [left] | "(" E ")"
variables
  d, e : E
semantics
  V : E -> INT
  V[[ 1 ]] = 1
  V[[ d - e ]] = V[[ d ]] - V[[ e ]]
laws
  V[[ d - 1 ]] = V[[ 1 - d ]]
)imi");
  const auto report = library::check(*language, std::array{Question::laws});
  CHECK(contains(library::describe(*language, report.findings.at(0)), "d = [[ 1 - 1 ]]"));
}

TEST_CASE("the lint warns of axioms that are never applied") {
  const std::string start = declarations + "operations\n  f : NAT -> T\naxioms\n  f(0) = a\n";
  CHECK(warnings(start + "  f(n + 1) = a\n").empty());
  CHECK(
      contains(warnings(start + "  f(n + 1) = a\n  f(_) = b otherwise\n"), "shadowed-axiom: f.3"));
  CHECK(contains(warnings(start + "  f(n) = a if n < 0\n"), "unused-axiom: the conditions of f.2"));
  CHECK(warnings(start + "  f(0) = a [allow shadowed-axiom]\n").empty());
}

TEST_CASE("the lint examines a grammar and its equations") {
  const auto language = [](const std::string& silence) {
    const auto allow = [&](const std::string& code) {
      return silence.empty() ? "\n" : " [allow " + code + "]\n";
    };
    return "language L\n  run e = V(e)\nsyntax\n  E ::= one: \"1\" | two: \"2\" | plus: E \"+\" E" +
           allow("ambiguous-grammar") + "  Lost ::= lost: \"?\"" +
           allow("unreachable-nonterminal") + "  Deep ::= deep: \"<\" Deep" +
           allow("unproductive-nonterminal") + "operations\n  spare : INT" + allow("unused-axiom") +
           "variables\n  d, e : E\naxioms\n  spare = 0\nsemantics\n  V : E -> INT\n  V(one) = 1\n"
           "  V(plus(d, e)) = V(d) + V(e)\n  V(two) = V(plus(one, one))" +
           allow("not-compositional");
  };
  const std::string found = warnings(language(""));
  for (const char* warning :
       {"ambiguous-grammar: as E, `", "unreachable-nonterminal: Lost",
        "unproductive-nonterminal: Deep", "unused-axiom: nothing that is run or tested uses spare",
        "not-compositional: V.3"}) {
    INFO(found);
    CHECK(contains(found, warning));
  }
  CHECK(warnings(language("silenced")).empty());
}
