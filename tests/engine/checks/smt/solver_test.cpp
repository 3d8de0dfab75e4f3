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

/// A check that is cancelled once it has asked so many times.
Satisfiability check_for(Solver& solver, int polls) {
  return solver.check(in_a_minute(), [&] { return --polls < 0; });
}

/// More pigeons than holes: false, and out of any solver's reach.
void require_pigeonhole(Solver& solver, std::size_t holes = 20) {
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

/// A chain of implications from something true. Gives its last link.
Expr require_chain(Solver& solver, int links) {
  const Expr first = solver.fresh_boolean();
  Expr last = first;
  for (int link = 0; link < links; ++link) {
    const Expr next = solver.fresh_boolean();
    solver.require(solver.implies(std::exchange(last, next), next));
  }
  solver.require(first);
  return last;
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
    CHECK(check_for(*solver, 2) == Satisfiability::unknown);
    solver->clear(theory);
    solver->require(solver->fresh_boolean());
    CHECK(solver->check(in_a_minute()) == Satisfiability::satisfiable);
  }
}

TEST_CASE("a very large propositional formula is decided, and can be stopped", "[smt]") {
  const auto solver = Solver::create();
  REQUIRE(solver);
  solver->clear(Theory::propositions);
  const Expr last = require_chain(*solver, 60'000);
  REQUIRE(solver->check(in_a_minute()) == Satisfiability::satisfiable);
  CHECK(solver->holds(last));
  solver->require(solver->negation(last));
  CHECK(solver->check(in_a_minute()) == Satisfiability::unsatisfiable);

  solver->clear(Theory::propositions);
  require_chain(*solver, 60'000);
  require_pigeonhole(*solver);
  CHECK(check_for(*solver, 2) == Satisfiability::unknown);
}

TEST_CASE("a check that is stopped early forgets nothing that was required", "[smt]") {
  const auto solver = Solver::create();
  REQUIRE(solver);
  // One of these stops falls while Z3 takes the formula in.
  for (int polls = 1; polls <= 12; ++polls) {
    solver->clear();
    require_pigeonhole(*solver, 30);
    CHECK(check_for(*solver, polls) == Satisfiability::unknown);
    CHECK(check_for(*solver, 20) == Satisfiability::unknown);
  }
}
