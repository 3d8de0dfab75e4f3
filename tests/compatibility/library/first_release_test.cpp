#include "tests/catch.hpp"

#include <imi/imi.hpp>

#include <future>

namespace imi {
namespace {

constexpr const char* counter_spec = R"imi(
language Counter
  run p = "value " ++ string(value(p))
syntax
  Exp ::= one: "1" | ask: "?" | over: Exp "/" Exp [left] | "(" Exp ")"
operations
  oracle : INT -> INT   [external]
  sum    : NAT -> NAT
  spin   : NAT -> NAT   [endless]
  half   : NAT -> NAT
variables
  a, b : Exp
  n    : NAT
axioms
  sum(0) = 0
  sum(n + 1) = sum(n) + n + 1
  spin(n) = spin(n)
  half(0) = 0
semantics
  value : Exp -> INT
  value[[ 1 ]] = 1
  value[[ ? ]] = integer(read_word(0))
  value[[ a / b ]] = value(a) / value(b)
)imi";

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

} // namespace

TEST_CASE("Terms are built, inspected and printed") {
  const Spec spec = Spec::from_text(counter_spec);
  const Term term = spec.apply("over", {spec.apply("one"), spec.parse("(1/?)")});
  CHECK(spec.name() == "Counter");
  CHECK(term == spec.term("[[ 1 / (1 / ?) ]]"));
  CHECK(term.kind() == Term::Kind::application);
  CHECK(term.head() == "over");
  CHECK(term.sort() == "Exp");
  CHECK(term.arguments().at(1).to_string() == "over(one, ask)");
  CHECK(spec.parse(spec.unparse(term)) == term);
  CHECK(spec.integer(-5).integer() == -5);
  CHECK(spec.term("99999999999999999999").integer() == std::nullopt);
  CHECK(spec.term("99999999999999999999").head() == "99999999999999999999");
  CHECK(spec.apply("+", {spec.integer(1), spec.integer(2)}).sort() == "NAT");
  CHECK(spec.apply("-", {spec.integer(1), spec.integer(2)}).sort() == "INT");
}

TEST_CASE("Bad input to the library throws Error with a message") {
  const Spec spec = Spec::from_text(counter_spec);
  const Spec other = Spec::from_text(counter_spec);
  CHECK(error_of([] { Spec::load("missing.imi"); }).find("missing.imi") != std::string::npos);
  CHECK(error_of([&] { (void)spec.parse("1 / /", "p"); }).starts_with("p:1:5: error: "));
  CHECK(error_of([&] { (void)spec.apply("nothing"); }) == "the spec has no symbol nothing");
  CHECK(error_of([&] { (void)spec.apply("sum", {spec.integer(-1)}); }) ==
        "sum(INT) fits none of these:\n  sum : NAT -> NAT");
  CHECK_THROWS_AS(spec.apply("==", {spec.integer(1), spec.string("1")}), Error);
  CHECK(error_of([&] { Engine(spec).reduce(other.integer(1)); }) ==
        "the term belongs to another spec");
  CHECK(error_of([&] { Engine(spec).run(spec.integer(1)); }) ==
        "a program must be of sort Exp, not NAT");
  CHECK_THROWS_AS(Engine(spec).define("sum", {}), Error);
}

TEST_CASE("An engine says why it stopped") {
  const Spec spec = Spec::from_text(counter_spec);
  const bool native = GENERATE(false, true);
  Engine engine(spec, {.native = native, .max_steps = 1000});
  CHECK(engine.run(spec.parse("? / ?"), "84 2").output == "value 42\n");
  CHECK(engine.reduce(spec.term("half(1)")).term == spec.term("half(1)"));
  CHECK(engine.reduce(spec.term("spin(1)")).stop == Stop::step_limit);
  const Result failed = engine.run(spec.parse("1 /\n (1 / ?)", "p"), "0");
  CHECK(failed.stop == Stop::error);
  CHECK(failed.error == "division by zero");
  CHECK(failed.message.starts_with("p:2:"));

  Engine hurried(spec, {.native = native, .timeout = std::chrono::milliseconds(10)});
  CHECK(hurried.reduce(spec.term("spin(1)")).stop == Stop::time_limit);
}

TEST_CASE("A C++ function supplies an external operation") {
  const Spec spec = Spec::from_text(counter_spec);
  Engine engine(spec, {.native = GENERATE(false, true)});
  CHECK(engine.reduce(spec.term("oracle(1)")).term == spec.term("oracle(1)"));
  engine.define("oracle", [&](const std::vector<Term>& arguments) {
    switch (arguments[0].integer().value_or(0)) {
    case 1:
      throw Raise{"closed"};
    case 2:
      throw std::out_of_range("the client's own");
    case 3:
      return spec.string("not a number");
    default:
      return spec.integer(41);
    }
  });
  CHECK(engine.reduce(spec.term("catch(oracle(1), length(caught))")).term == spec.integer(6));
  CHECK_THROWS_AS(engine.reduce(spec.term("oracle(2)")), std::out_of_range);
  CHECK_THROWS_AS(engine.reduce(spec.term("oracle(3)")), Error);
  CHECK(engine.reduce(spec.term("oracle(2 + 2) + 1")).term == spec.integer(42));
}

TEST_CASE("A spec is checked") {
  const Spec spec = Spec::from_text(counter_spec);
  CHECK(spec.check(Question::confluence).answer == Verdict::Answer::proved);
  const Verdict gap = spec.check(Question::completeness, std::chrono::seconds(60));
  CHECK(gap.answer == Verdict::Answer::refuted);
  CHECK(gap.witness == spec.term("half(1)"));
  CHECK(gap.report.find("half(1)") != std::string::npos);
}

TEST_CASE("Engines of one spec run in separate threads", "[threads]") {
  const Spec spec = Spec::from_text(counter_spec);
  const Term shared = spec.term("sum(10000)");
  std::vector<std::future<std::string>> answers;
  for (const bool native : {false, true, false, true}) {
    answers.push_back(std::async(std::launch::async, [&, native] {
      Engine engine(spec, {.native = native});
      return engine.run(spec.parse("? / 1"), "7").output +
             engine.reduce(shared).term.value_or(shared).to_string();
    }));
  }
  for (std::future<std::string>& answer : answers) {
    CHECK(answer.get() == "value 7\n50005000");
  }
}

TEST_CASE("Another thread interrupts a run", "[threads]") {
  const Spec spec = Spec::from_text(counter_spec);
  std::atomic<bool> interrupt = false;
  std::promise<void> started;
  Engine engine(spec, {.native = GENERATE(false, true),
                       .interrupt = &interrupt,
                       .write = [&](std::string_view) { started.set_value(); }});
  auto result = std::async(std::launch::async,
                           [&] { return engine.reduce(spec.term(R"(spin(write("go", 1)))")); });
  started.get_future().wait();
  interrupt = true;
  CHECK(result.get().stop == Stop::interrupted);
}

} // namespace imi
