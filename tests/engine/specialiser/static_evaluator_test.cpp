#include "engine/specialiser/static_evaluator.hpp"
#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

namespace imi::testing {
namespace {

constexpr std::string_view list_spec = R"(
sorts
  L
constructors
  nil : L
  cons : INT, L -> L
operations
  last, sum, spin, shout : L -> INT
  reverse : L, L -> L
  second : lazy INT, lazy INT, NAT -> INT
  lazily : L -> INT
variables
  x, y : INT
  n : NAT
  l, m : L
axioms
  last(cons(x, nil)) = x
  last(cons(_, cons(x, l))) = last(cons(x, l))
  last(nil) = error("empty")
  sum(nil) = 0
  sum(cons(x, l)) = x + sum(l)
  spin(l) = spin(l)
  shout(nil) = write("end", 0)
  shout(cons(_, l)) = shout(l)
  reverse(nil, m) = m
  reverse(cons(x, l), m) = reverse(l, cons(x, m))
  second(x, y, 0) = y
  second(x, y, n + 1) = second(x, y, n)
  lazily(l) = second(spin(l), last(l), 3)
)";

constexpr std::size_t deepest_recursion = 100;

struct ListEvaluation {
  using Value = engine::Value;

  static Value number(std::int64_t value) {
    return engine::ir::Operand::constant(engine::small_word(value));
  }

  ListEvaluation() { engine::simplify(compilation); }

  [[nodiscard]] spec::SymbolId symbol(std::string_view name) const {
    return compilation.signature().symbols_named(name).back();
  }

  Value list(const engine::Values& elements) {
    Value rest = engine::ir::Operand::constant(compilation.representation.nullary(symbol("nil")));
    for (auto each = elements.rbegin(); each != elements.rend(); ++each) {
      rest = store.object(compilation.representation.header(symbol("cons")), {*each, rest});
    }
    return rest;
  }

  /// A result with a hole for its value, if the evaluator gives up.
  engine::StaticEvaluator::Result call(std::string_view name, engine::Values arguments) {
    arguments.push_back(number(0)); // the place
    return evaluator.evaluate(compilation.program.of_symbol[symbol(name)].value(), arguments)
        .value_or(engine::StaticEvaluator::Result{});
  }

  const Value unknown = engine::ir::Operand::variable(0);
  std::unique_ptr<library::Language> language = load_text(std::string(list_spec));
  engine::Compilation compilation{language->spec(), engine::Staying::declared,
                                  engine::Counting::on};
  engine::ValueStore store{compilation.pool};
  engine::Limits limits;
  engine::Budget budget{deepest_recursion, limits};
  engine::Patterns patterns{compilation.representation, store, budget};
  engine::StaticEvaluator evaluator{compilation, store, patterns, budget};
};

} // namespace

TEST_CASE_METHOD(ListEvaluation, "a static call may carry unknown words that it does not look at") {
  CHECK(call("sum", {list({number(1), number(2), number(4)})}).value == number(7));
  CHECK(call("last", {list({number(1), unknown})}).value == unknown);
  CHECK(call("lazily", {list({unknown, number(5)})}).value == number(5));

  const auto reversed = call("reverse", {list({number(1), unknown}), list({})});
  REQUIRE(reversed.value.is_partial());
  CHECK(reversed.value.field(0) == unknown);
  CHECK(reversed.value.field(1) == list({number(1)}));
  CHECK(reversed.rewrites == 3);
}

TEST_CASE_METHOD(ListEvaluation, "a call that needs code, or does not end, is not static") {
  CHECK(call("sum", {list({number(1), unknown})}).value == Value());
  CHECK(call("sum", {unknown}).value == Value());
  CHECK(call("last", {list({})}).value == Value());
  CHECK(call("shout", {list({number(1)})}).value == Value());
  CHECK(call("spin", {list({})}).value == Value());
  CHECK(call("sum", {list(engine::Values(2 * deepest_recursion, number(1)))}).value == Value());
}

TEST_CASE_METHOD(ListEvaluation, "equal constants are one word, however many there are") {
  engine::Values made;
  for (std::int64_t i = 0; i < 5000; ++i) {
    made.push_back(list({number(i)}));
  }
  for (std::int64_t i = 0; i < 5000; ++i) {
    const Value earlier = made[static_cast<std::size_t>(i)];
    REQUIRE(earlier.field(0) == number(i));
    REQUIRE(earlier == list({number(i)}));
  }
}

} // namespace imi::testing
