#include "engine/native/placement.hpp"
#include "tests/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/specs.hpp"

#include <fmt/format.h>

#include <map>
#include <thread>

namespace imi::testing {
namespace {

using engine::Stop;

constexpr std::string_view deep_terms = R"(
sorts
  T
constructors
  tip : T
  wrap : T, INT -> T
operations
  nest, nest-again : NAT -> T
  depth : T -> NAT
  spin, dive, square, churn : INT -> INT
  ping, pong : INT -> INT
  half : T -> T
variables
  n : NAT
  i : INT
  t : T
axioms
  nest(n) = if n == 0 then tip else wrap(nest(n - 1), 0)
  nest-again(n) = if n == 0 then tip else wrap(nest-again(n - 1), n / n - 1)
  depth(tip) = 0
  depth(wrap(t, _)) = depth(t) + 1
  spin(i) = spin(i)
  dive(i) = dive(i) + 1
  square(i) = square(i * i)
  churn(i) = if i == 0 then 0 else churn(i - 1 + depth(nest(100)) - 100)
  ping(i) = if i == 0 then 0 else pong(i - 1)
  pong(i) = if i == 0 then 1 else ping(i - 1)
  half(wrap(t, _)) = t
)";

engine::Outcome run_natively(const library::Language& language, const std::string& term,
                             engine::Settings settings = {}) {
  return engine::make_native_rewriter(language.spec(), std::move(settings))
      ->normalize(term_of(language, term));
}

engine::Settings with_memory(std::size_t mebibytes) {
  engine::Settings settings;
  settings.limits.memory_bytes = mebibytes << 20U;
  return settings;
}

std::string operation_named_by(const library::Language& language, const engine::Outcome& outcome) {
  return outcome.operation ? language.spec().signature.symbol(*outcome.operation).name : "";
}

} // namespace

TEST_CASE("native code chooses among thousands of conditional axioms") {
  std::string text = "operations\n  f : NAT -> NAT\nvariables\n  n : NAT\naxioms\n";
  for (int i = 0; i < 2000; ++i) {
    text += fmt::format("  f(n) = {} if n == {}\n", 3 * i, i);
  }
  const auto language = load_text(text + "  f(n) = 1 otherwise\n");
  CHECK(reduce(*language, "f(0) + f(255) + f(256) + f(1999)", library::EngineKind::native) ==
        "7530");
  CHECK(reduce(*language, "f(2000)", library::EngineKind::native) == "1");
}

TEST_CASE("native code branches on a comparison where other truth values may be stuck") {
  const auto language = load_text(R"(
sorts
  N, L
constructors
  z : N
  s : N -> N
  nil : L
  cons : N, L -> L
operations
  p : L, BOOL, N -> BOOL [partial]
  f : L -> NAT
variables
  l, b, n
axioms
  p(l, true, s(s(n))) = true == p(l, true, n)
  p(l, b, n) = false
  p(cons(n, l), false, z) = p(l, false, z)
  f(l) = 1 if p(l, l != l, z)
  f(l) = 2 otherwise
)");
  CHECK(reduce(*language, "f(nil)", library::EngineKind::native) == "2");
}

TEST_CASE("a given node keeps its place when its arguments are evaluated, in both engines") {
  const auto language = load_text("syntax\n  T ::= leaf: NUMBER\noperations\n  f : T -> T\n"
                                  "axioms\n  f(leaf(_)) = error(\"no\")\n");
  const auto kind = GENERATE(library::EngineKind::reference, library::EngineKind::native);
  const auto rewriter = library::make_rewriter(*language, {}, {.kind = kind});
  CHECK(rewriter->normalize(term_of(*language, "f(leaf(1 + 1))")).place.begin == 2);
}

TEST_CASE("native code builds, walks, compares and prints a term a million deep") {
  const auto language = load_text(std::string(deep_terms));
  CHECK(reduce(*language, "depth(nest(1000000))", library::EngineKind::native) == "1000000");
  CHECK(reduce(*language, "nest(1000000) == nest-again(1000000)", library::EngineKind::native) ==
        "true");
  std::size_t length = 0;
  engine::make_native_rewriter(language->spec(), {})
      ->print_normal_form(term_of(*language, "nest(1000000)"),
                          [&](std::string_view text) { length += text.size(); });
  CHECK(length == 1000000 * std::string_view("wrap(, 0)").size() + std::string_view("tip").size());
}

TEST_CASE("an axiom may nest conditionals deeply") {
  std::string text = "operations\n  f : INT -> INT\nvariables\n  i : INT\naxioms\n  f(i) =";
  for (int n = 0; n < 20000; ++n) {
    text += fmt::format(" if i == {} then {} else", n, 2 * n);
  }
  CHECK(reduce(*load_text(text + " 0\n"), "f(19999)", library::EngineKind::native) == "39998");
}

TEST_CASE("garbage and tail calls take no lasting memory") {
  const auto language = load_text(std::string(deep_terms));
  const engine::Outcome churned = run_natively(*language, "churn(100000)", with_memory(4));
  CHECK(outcome_text(language->spec(), churned) == "0");
  CHECK(churned.statistics.collections > 100);
  CHECK(outcome_text(language->spec(), run_natively(*language, "ping(10000001)", with_memory(4))) ==
        "1");
}

TEST_CASE("native code stops at each limit, and names the operation") {
  const auto language = load_text(std::string(deep_terms));
  engine::Settings settings = with_memory(16);
  std::string term = "spin(1)";
  Stop expected = Stop::step_limit;
  std::atomic<bool> interrupt = true;
  SECTION("steps") {
    settings.limits.steps = 1000;
  }
  SECTION("time") {
    settings.limits.deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(20);
    expected = Stop::time_limit;
  }
  SECTION("interrupt") {
    settings.limits.interrupt = &interrupt;
    expected = Stop::interrupted;
  }
  SECTION("stack") {
    std::tie(term, expected) = std::pair("dive(1)", Stop::memory_limit);
  }
  SECTION("heap") {
    std::tie(term, expected) = std::pair("nest(100000000)", Stop::memory_limit);
  }
  SECTION("integers") {
    settings.limits.integer_bits = 10000;
    std::tie(term, expected) = std::pair("square(2)", Stop::integer_limit);
  }
  const engine::Outcome outcome = run_natively(*language, term, settings);
  CHECK(outcome.stop == expected);
  CHECK(operation_named_by(*language, outcome) == term.substr(0, term.find('(')));
}

TEST_CASE("a stuck call starts the run again, without repeating its output") {
  const auto language = load_text(std::string(deep_terms));
  std::string output;
  engine::Settings settings;
  settings.environment.write = [&](std::string_view text) { output += text; };
  settings.environment.read = library::reader_of("one two");
  const engine::Outcome outcome =
      run_natively(*language, "write(read_word(0), half(write(read_word(0), tip)))", settings);
  CHECK(outcome_text(language->spec(), outcome) == "half(tip)");
  CHECK(output == "twoone");
}

TEST_CASE("a hot run moves to specialised code, with its input and output unchanged") {
  const auto language = load_file("pl0/pl0.imi");
  std::string output;
  engine::Settings settings;
  settings.environment.write = [&](std::string_view text) { output += text; };
  settings.environment.read = library::reader_of("1000000000 7");
  const spec::Term program = program_of(
      *language, "var n, i; begin ? n; ! n; while i < n do i := i + 1; ? n; ! n + i end.");
  const engine::Outcome outcome = library::run_program(*language, program, settings);
  CHECK(output == "1000000000\n1000000007\nn = 7\ni = 1000000000\n");
  CHECK(outcome.statistics.specialising.count() > 0);
}

TEST_CASE("specialised loops of jumps, and endless ones, take no stack") {
  const auto language = load_file("pl0/pl0-goto.imi");
  for (const char* text :
       {"var i, j; begin a: j := 0; b: j := j + 1; if j < 3 then goto b; i := i + 1; goto a end.",
        "var i; while 1 = 1 do i := 1 - i."}) {
    engine::Settings settings = with_memory(8);
    settings.limits.steps = 500'000'000;
    CHECK(library::run_program(*language, program_of(*language, text), settings,
                               {.native = {engine::Specialise::always}})
              .stop == Stop::step_limit);
  }
}

TEST_CASE("a counter that outgrows a word is a memory limit, not a wrong number") {
  const auto language = load_text(
      "sorts\n  N\nconstructors\n  z : N\n  s : N -> N\noperations\n"
      "  plus : N, N -> N\n  grow : N -> N\nvariables\n  m, n : N\naxioms\n"
      "  plus(z, n) = n\n  plus(s(m), n) = s(plus(m, n))\n  grow(n) = grow(plus(n, n))\n");
  CHECK(run_natively(*language, "grow(s(z))").stop == Stop::memory_limit);
}

TEST_CASE("separate native rewriters run in separate threads", "[threads]") {
  const auto language = load_text(std::string(deep_terms));
  std::array<std::string, 3> results;
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (std::string& result : results) {
      threads.emplace_back(
          [&] { result = reduce(*language, "depth(nest(200000))", library::EngineKind::native); });
    }
  }
  CHECK(results == std::array<std::string, 3>{"200000", "200000", "200000"});
}

TEST_CASE("moves that form cycles are sequenced without losing a value") {
  using engine::Location;
  const std::vector<engine::Move> moves{
      {Location::reg(0), Location::reg(1)},  {Location::reg(1), Location::slot(0)},
      {Location::slot(0), Location::reg(0)}, {Location::reg(2), Location::reg(0)},
      {Location::reg(3), Location::reg(4)},  {Location::reg(4), Location::reg(3)}};
  std::map<Location, Location> origin;
  for (const engine::Move& move : engine::sequence(moves)) {
    const Location moved = origin.contains(move.from) ? origin[move.from] : move.from;
    origin[move.to] = moved;
  }
  for (const engine::Move& move : moves) {
    CHECK((origin[move.to] == move.from));
  }
}

} // namespace imi::testing
