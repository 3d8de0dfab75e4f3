#include "engine/checks/smt/solver.hpp"
#include "tests/catch.hpp"

#include <utility>
#include <vector>

using namespace imi::engine::smt;
using namespace std::chrono_literals;

namespace {

std::chrono::steady_clock::time_point in_a_minute() {
  return std::chrono::steady_clock::now() + 1min;
}

/// More pigeons than holes: false, and out of any solver's reach.
void require_pigeonhole(Solver& solver) {
  constexpr std::size_t holes = 20;
  std::vector<std::vector<Expr>> sits(holes + 1);
  for (std::size_t pigeon = 0; pigeon <= holes; ++pigeon) {
    for (std::size_t hole = 0; hole < holes; ++hole) {
      sits[pigeon].push_back(solver.fresh_boolean());
      for (std::size_t other = 0; other < pigeon; ++other) {
        solver.require(solver.negation(solver.all({sits[pigeon][hole], sits[other][hole]})));
      }
    }
    solver.require(solver.any(sits[pigeon]));
  }
}

} // namespace

TEST_CASE("the solver finds unbounded integers, and sees contradictions", "[smt]") {
  const auto solver = Solver::create();
  REQUIRE(solver);
  const imi::spec::Integer big = power(imi::spec::Integer(-10), 31);
  const Expr x = solver->fresh_integer();
  solver->require(solver->equal(solver->add(x, solver->number(1)), solver->number(big)));
  REQUIRE(solver->check(in_a_minute()) == Satisfiability::satisfiable);
  CHECK(solver->value(x) == big - 1);
  CHECK(solver->holds(solver->less(x, solver->number(0))));
  solver->require(solver->less(solver->number(0), x));
  CHECK(solver->check(in_a_minute()) == Satisfiability::unsatisfiable);
  solver->clear();
  CHECK(solver->check(in_a_minute()) == Satisfiability::satisfiable);
}

TEST_CASE("the solver stops when told, and works afterwards", "[smt]") {
  const auto solver = Solver::create();
  REQUIRE(solver);
  for (const Theory theory : {Theory::arithmetic, Theory::propositions}) {
    solver->clear(theory);
    require_pigeonhole(*solver);
    CHECK(solver->check(std::chrono::steady_clock::now() + 20ms) == Satisfiability::unknown);
    int polls = 0;
    CHECK(solver->check(in_a_minute(), [&] { return ++polls > 2; }) == Satisfiability::unknown);
    solver->clear(theory);
    solver->require(solver->fresh_boolean());
    CHECK(solver->check(in_a_minute()) == Satisfiability::satisfiable);
  }
}

TEST_CASE("a very large propositional formula is decided, and can be stopped", "[smt]") {
  const auto solver = Solver::create();
  REQUIRE(solver);
  const auto require_long_chain = [&] {
    solver->clear(Theory::propositions);
    const Expr first = solver->fresh_boolean();
    Expr last = first;
    for (int link = 0; link < 60'000; ++link) {
      const Expr next = solver->fresh_boolean();
      solver->require(solver->implies(std::exchange(last, next), next));
    }
    solver->require(first);
    return last;
  };
  const Expr last = require_long_chain();
  REQUIRE(solver->check(in_a_minute()) == Satisfiability::satisfiable);
  CHECK(solver->holds(last));
  solver->require(solver->negation(last));
  CHECK(solver->check(in_a_minute()) == Satisfiability::unsatisfiable);

  require_long_chain();
  require_pigeonhole(*solver);
  int polls = 0;
  CHECK(solver->check(in_a_minute(), [&] { return ++polls > 2; }) == Satisfiability::unknown);
}
