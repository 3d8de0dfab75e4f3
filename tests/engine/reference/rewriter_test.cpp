#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

namespace imi::testing {
namespace {

constexpr const char* meaning_spec = R"(
sorts
  T, STREAM
constructors
  a, b : T
  s    : T -> T
  pair : T, T -> T
  more : NAT, lazy STREAM -> STREAM
operations
  choose     : BOOL, lazy T, lazy T -> T
  twice      : lazy NAT -> NAT
  from       : NAT -> STREAM
  nth        : STREAM, NAT -> NAT
  same, same_or_not : T, T -> BOOL
  only_a, first, loop, deepen, unwrap, opaque, asks_itself : T -> T
  tree, lazy_tree, tower : NAT -> T
  height     : T -> NAT
  count, retry, noisy, squares : NAT -> NAT
variables
  x, y : T
  n, m : NAT
  rest : STREAM
axioms
  choose(true, x, y)  = x
  choose(false, x, y) = y
  twice(n) = n + n
  from(n) = more(n, from(n + 1))
  nth(more(m, rest), n) = if n == 0 then m else nth(rest, n - 1)
  same_or_not(x, y) = false   otherwise
  same_or_not(x, x) = true
  same(x, y) = x == y
  only_a(a) = b
  first(x) = y   where pair(y, _) = x
  first(x) = b   otherwise
  unwrap(opaque(x)) = x
  loop(x) = loop(x)
  deepen(x) = s(deepen(x))
  asks_itself(x) = a   if asks_itself(x) == a
  tree(n) = if n == 0 then a else pair(tree(n - 1), tree(n - 1))
  lazy_tree(n) = choose(n == 0, a, pair(lazy_tree(n - 1), lazy_tree(n - 1)))
  tower(n) = if n == 0 then a else s(tower(n - 1))
  height(a) = 0
  height(s(x)) = height(x) + 1
  height(pair(x, y)) = height(x) + 1
  count(n) = if n == 0 then 0 else count(n - 1)
  retry(n) = catch(if n == 0 then 0 else error("again"), retry(n - 1))
  noisy(n) = write("x", n) + write("x", n)
  squares(n) = squares(n * n)
)";

const library::Language& meanings() {
  static const auto language = load_text(meaning_spec);
  return *language;
}

std::string on_reference(const std::string& term, const engine::Settings& settings = {}) {
  return reduce(meanings(), term, library::EngineKind::reference, settings);
}

/// The normal form of the left side of a law, whose variables are unknown values.
std::string open_normal_form(const std::string& term) {
  const auto language = load_text(std::string(meaning_spec) + "laws\n  (" + term + ") = " + term);
  const spec::Axiom& law = language->spec().laws.front();
  const engine::Outcome outcome =
      engine::make_reference_rewriter(language->spec(), {})->normalize(law.left);
  return spec::to_text(language->spec().signature, outcome.term, law.variables);
}

} // namespace

TEST_CASE("Both engines give a spec its documented meaning") {
  const auto [term, expected] = GENERATE(table<std::string, std::string>({
      {"only_a(b)", "only_a(b)"},
      {"only_a(b) == only_a(b)", "true"},
      {"only_a(b) == a", "false"},
      {"unwrap(opaque(a))", "a"},
      {"same_or_not(s(a), s(a))", "true"},
      {"same_or_not(s(a), s(b))", "false"},
      {"first(pair(a, b))", "a"},
      {"first(s(a))", "b"},
      {"choose(true, a, loop(a))", "a"},
      {"from(1)", "more(1, from(1 + 1))"},
      {"nth(from(1), 100)", "101"},
      {"false and loop(a) == a", "false"},
      {"if height(b) > 0 then only_a(a) else a", "if height(b) > 0 then only_a(a) else a"},
      {R"(pair(error("left"), error("right")))", "error: left"},
      {R"(catch(error("x"), caught ++ "y"))", R"("xy")"},
      {R"(catch(error("x"), catch(error("y"), caught) ++ caught))", R"("yx")"},
      {R"(catch(error("x"), choose(true, error(caught ++ "y"), a)))", "error: xy"},
      {"catch(1, 1 / 0)", "1"},
      {"height(tree(200))", "200"},
      {"height(lazy_tree(200))", "200"},
      {"height(tower(100000))", "100000"},
  }));
  const auto engine = GENERATE(library::EngineKind::reference, library::EngineKind::native);
  CAPTURE(term, engine);
  CHECK(reduce(meanings(), term, engine) == expected);
}

TEST_CASE("An effect is repeated wherever it is written") {
  const auto engine = GENERATE(library::EngineKind::reference, library::EngineKind::native);
  std::string output;
  engine::Settings settings;
  settings.environment.write = [&](std::string_view text) { output += text; };
  CHECK(reduce(meanings(), R"(noisy(1) + twice(write("y", 2)))", engine, settings) == "6");
  CHECK(output == "xxyy");
}

TEST_CASE("The reference rewriter runs a loop in constant memory") {
  engine::Settings settings;
  settings.limits.memory_bytes = 20'000;
  CHECK(on_reference("count(50000)", settings) == "0");
  CHECK(on_reference("retry(50000)", settings) == "0");
  CHECK(on_reference("height(tower(50000))", settings) == "memory_limit");
}

TEST_CASE("The reference rewriter stops at each limit") {
  engine::Settings settings;
  std::atomic<bool> interrupt = true;
  SECTION("steps") {
    settings.limits.steps = 11;
    CHECK(on_reference("count(10)", settings) == "0");
    CHECK(on_reference("count(11)", settings) == "step_limit");
    CHECK(on_reference("asks_itself(a)", settings) == "step_limit");
  }
  SECTION("memory") {
    settings.limits.memory_bytes = 1'000'000;
    CHECK(on_reference("deepen(a)", settings) == "memory_limit");
    CHECK(on_reference("string(tree(100))", settings) == "memory_limit");
  }
  SECTION("integers") {
    settings.limits.integer_bits = 10'000;
    CHECK(on_reference("squares(2)", settings) == "integer_limit");
  }
  SECTION("time") {
    settings.limits.deadline = std::chrono::steady_clock::now();
    CHECK(on_reference("loop(a)", settings) == "time_limit");
  }
  SECTION("an interrupt, naming the operation") {
    settings.limits.interrupt = &interrupt;
    const engine::Outcome outcome = engine::make_reference_rewriter(meanings().spec(), settings)
                                        ->normalize(term_of(meanings(), "loop(a)"));
    CHECK(outcome.stop == engine::Stop::interrupted);
    CHECK(outcome.operation == meanings().spec().signature.symbols_named("loop").front());
  }
}

TEST_CASE("Under OnStuck::fail only an operation that may stay does") {
  engine::Settings settings;
  settings.on_stuck = engine::OnStuck::fail;
  CHECK(on_reference("pair(only_a(b), loop(a))", settings) == "stuck: only_a(b)");
  CHECK(on_reference("s(opaque(a))", settings) == "s(opaque(a))");
}

TEST_CASE("An open term is rewritten only as all its instances would be") {
  const auto [term, expected] = GENERATE(table<std::string, std::string>({
      {"same(x, y)", "x == y"},
      {"same(s(x), s(x))", "true"},
      {"same(s(x), pair(x, y))", "false"},
      {"same(only_a(x), b)", "only_a(x) == b"},
      {"same_or_not(x, y)", "same_or_not(x, y)"},
      {"same_or_not(s(x), a)", "false"},
      {"first(x)", "first(x)"},
      {"first(only_a(x))", "first(only_a(x))"},
      {"first(s(x))", "b"},
      {"height(s(x))", "height(x) + 1"},
      {"catch(s(x), a)", "s(x)"},
      {"catch(1 / n, 0)", "catch(1 / n, 0)"},
      {"string(x)", "string(x)"},
  }));
  CHECK(open_normal_form(term) == expected);
}

TEST_CASE("An observer sees each step, and may end the run") {
  const spec::Spec& spec = meanings().spec();
  std::vector<std::string> seen;
  struct Enough {};
  const auto rewriter = engine::make_reference_rewriter(spec, {}, [&](const engine::Step& step) {
    seen.push_back(std::to_string(step.depth) + " " + spec::to_text(spec.signature, step.redex()) +
                   " = " + spec::to_text(spec.signature, step.result(spec)));
    if (seen.size() == 2) {
      throw Enough{};
    }
  });
  CHECK_THROWS_AS(rewriter->normalize(term_of(meanings(), "height(s(s(a)))")), Enough);
  CHECK(seen == std::vector<std::string>{"0 height(s(s(a))) = height(s(a)) + 1",
                                         "1 height(s(a)) = height(a) + 1"});
  CHECK(outcome_text(spec, rewriter->normalize(term_of(meanings(), "only_a(a)"))) == "b");
}

} // namespace imi::testing
