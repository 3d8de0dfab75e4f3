#include "engine/compiler/builder.hpp"
#include "engine/compiler/compilation.hpp"
#include "engine/compiler/passes/passes.hpp"
#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

#include <fmt/format.h>

namespace imi::testing {
namespace {

using engine::ir::Op;

constexpr std::string_view lists_and_counters = R"(
sorts
  N, L, E
constructors
  z : N
  s : N -> N
  nil : L
  cons : N, L -> L
  a, b, c, d : E
variables
  m, n : N
  l, k : L
  e : E
  i, j : INT
)";

/// The operation `f` of a small spec, just lowered, for one pass to work on.
class Lowered {
public:
  explicit Lowered(const std::string& text)
      : language_(load_text(std::string(lists_and_counters) + text)),
        compilation(language_->spec(), engine::Staying::declared, engine::Counting::off),
        id(*compilation.program.of_symbol[compilation.signature().symbols_named("f").back()]) {
    for (engine::ir::Function& function : compilation.program.functions) {
      engine::order_blocks(function);
    }
  }

  engine::ir::Function& f() { return compilation.program.functions[id]; }

  std::size_t count(Op op) {
    std::size_t total = 0;
    for (const engine::ir::Block& block : f().blocks) {
      total += static_cast<std::size_t>(
          std::count_if(block.instructions.begin(), block.instructions.end(),
                        [op](const auto& each) { return each.op == op; }));
    }
    return total;
  }

  std::size_t count(engine::ir::Exit::Kind kind) {
    return static_cast<std::size_t>(
        std::count_if(f().blocks.begin(), f().blocks.end(),
                      [kind](const auto& each) { return each.exit.kind == kind; }));
  }

private:
  std::unique_ptr<library::Language> language_;

public:
  engine::Compilation compilation;
  engine::ir::FunctionId id;
};

} // namespace

TEST_CASE("lowering computes a repeated subterm once, unless it has effects") {
  const std::string g = "operations\n  f, g : INT -> INT\naxioms\n  f(i) = g(i) + g(i)\n";
  CHECK(Lowered(g + "  g(i) = i\n").count(Op::call) == 1);
  CHECK(Lowered(g + "  g(i) = write(\"x\", i)\n").count(Op::call) == 2);
}

TEST_CASE("lowering shares a condition between neighbouring axioms") {
  Lowered lowered("operations\n  f, g : N -> E\naxioms\n  f(n) = b if g(n) == a\n"
                  "  f(n) = c if g(n) == b\n  f(n) = d if g(n) != a\n");
  CHECK(lowered.count(Op::call) == 1);
}

TEST_CASE("patterns whose decision tree would explode become a backtracking automaton") {
  constexpr std::size_t pairs = 24;
  std::string text = fmt::format("operations\n  f : {} -> INT\naxioms\n",
                                 fmt::join(std::vector<std::string>(2 * pairs, "E"), ", "));
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    std::vector<std::string> patterns(2 * pairs, "_");
    patterns[2 * pair] = patterns[2 * pair + 1] = "a";
    text += fmt::format("  f({}) = {}\n", fmt::join(patterns, ", "), pair);
  }
  CHECK(Lowered(text).count(engine::ir::Exit::Kind::branch) == 2 * pairs);
}

TEST_CASE("inline_calls turns a lazy argument into a branch") {
  Lowered lowered(
      "operations\n  pick : BOOL, lazy INT, lazy INT -> INT\n  f : INT -> INT\naxioms\n"
      "  pick(true, i, j) = i\n  pick(false, i, j) = j\n  f(i) = pick(i > 0, i + 1, i * 2)\n");
  REQUIRE(lowered.count(Op::allocate) == 2);
  engine::inline_calls(lowered.compilation, lowered.id);
  CHECK(lowered.count(Op::allocate) == 0);
  CHECK(lowered.count(Op::call) == 0);
}

TEST_CASE("thread_jumps takes a known truth value straight to its branch") {
  Lowered lowered(
      "operations\n  f : INT -> INT\naxioms\n  f(i) = if i > 0 and i < 9 then 1 else 2\n");
  REQUIRE(lowered.count(engine::ir::Exit::Kind::jump) == 2);
  engine::thread_jumps(lowered.f());
  for (const engine::ir::Block& block : std::span(lowered.f().blocks).subspan(1)) {
    CHECK(block.parameters.empty());
  }
}

TEST_CASE("accelerate_counting takes only steps that are all alike") {
  const auto accelerates = [](const std::string& axioms) {
    Lowered lowered("operations\n  f : N, N -> N\naxioms\n  f(z, n) = n\n" + axioms);
    return engine::accelerate_counting(lowered.f(), lowered.id);
  };
  CHECK(accelerates("  f(s(m), n) = s(f(m, n))\n"));
  CHECK(accelerates("  f(s(m), n) = f(m, s(n))\n"));
  CHECK(accelerates("  f(s(m), s(n)) = f(m, n)\n"));
  CHECK_FALSE(accelerates("  f(s(m), n) = f(n, m)\n"));
  CHECK_FALSE(accelerates("  f(s(s(s(z))), n) = z\n  f(s(m), n) = f(m, n) otherwise\n"));
  CHECK_FALSE(accelerates("  f(s(m), n) = f(m, s(n)) if m != n\n"));
}

TEST_CASE("remove_dead_code keeps what may fail") {
  Lowered lowered(
      "operations\n  f : L, INT -> INT\naxioms\n  f(cons(n, l), i) = i where j = 1 / i\n");
  REQUIRE(lowered.count(Op::load) == 2);
  engine::remove_dead_code(lowered.f(), lowered.compilation.signature());
  CHECK(lowered.count(Op::load) == 0);
  CHECK(lowered.count(Op::primitive) == 1);
}

TEST_CASE("remove_dead_arguments drops a parameter that only goes round") {
  Lowered lowered("operations\n  f : L, L -> E\naxioms\n  f(k, nil) = a\n  f(k, cons(n, l)) = "
                  "f(cons(n, k), l)\n");
  engine::remove_dead_arguments(lowered.compilation.program, lowered.compilation.signature());
  CHECK(lowered.f().original_positions == std::vector<std::uint32_t>{1});
  CHECK(lowered.count(Op::allocate) == 0);
}

TEST_CASE("the builder knows the branches above the current block, and no others") {
  using engine::ir::Key;
  Lowered lowered("operations\n  f : E -> E\naxioms\n  f(a) = b\n");
  engine::ir::Function function;
  engine::ir::Builder builder(function, 1, lowered.compilation.pool);
  const auto subject = engine::ir::Operand::variable(0);
  const Key one = Key::of(engine::small_word(1));
  const Key two = Key::of(engine::small_word(2));
  const auto outer = builder.branch(subject, {one}, {.immediates = true});
  builder.continue_at(outer[1]);
  const auto inner = builder.branch(subject, {two}, {.immediates = true});

  builder.continue_at(inner[1]);
  CHECK_FALSE(builder.may_be(subject, one));
  CHECK_FALSE(builder.may_be(subject, two));
  builder.continue_at(outer[0]);
  CHECK(builder.known_key(subject) == one);
  builder.continue_at(inner[0]);
  CHECK(builder.known_key(subject) == two);
  builder.continue_at(outer[1]);
  CHECK_FALSE(builder.known_key(subject));
  CHECK_FALSE(builder.may_be(subject, one));
  CHECK(builder.may_be(subject, two));
}

TEST_CASE("tabulate_branches replaces a choice of constants") {
  Lowered lowered(
      "operations\n  f : E -> E\naxioms\n  f(a) = b\n  f(b) = c\n  f(c) = d\n  f(d) = a\n");
  engine::tabulate_branches(lowered.f(), lowered.compilation.pool);
  CHECK(lowered.count(Op::look_up) == 1);
  CHECK(lowered.f().blocks.size() == 1);
}

TEST_CASE("pass_destinations and make_loop make a loop of append") {
  Lowered lowered("operations\n  f : L, L -> L\naxioms\n  f(nil, k) = k\n  f(cons(n, l), k) = "
                  "cons(n, f(l, k))\n");
  engine::pass_destinations(lowered.compilation.program, lowered.id);
  lowered.id =
      static_cast<engine::ir::FunctionId>(lowered.compilation.program.functions.size() - 1);
  REQUIRE(lowered.count(Op::fill) == 2);
  REQUIRE(lowered.count(Op::call) == 1);
  engine::make_loop(lowered.f(), lowered.id);
  CHECK(lowered.count(Op::call) == 0);
}

} // namespace imi::testing
