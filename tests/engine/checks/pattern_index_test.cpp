#include "engine/checks/pattern_index.hpp"
#include "spec/axiom.hpp"
#include "spec/substitution.hpp"
#include "tests/catch.hpp"

#include <random>

using imi::spec::Term;

namespace {

/// Symbol n has n % 3 arguments.
Term random_pattern(std::mt19937& random, std::size_t depth) {
  const auto choice = static_cast<std::uint32_t>(random() % 9);
  if (depth > 0 && (choice > 5 || depth > 7)) {
    return choice == 6 ? Term::integer(static_cast<int>(random() % 2)) : Term::variable(choice % 2);
  }
  std::vector<Term> arguments(choice % 3);
  for (Term& argument : arguments) {
    argument = random_pattern(random, depth + 1);
  }
  return Term::apply(choice, arguments);
}

} // namespace

TEST_CASE("the pattern index finds what trying every pattern finds") {
  std::mt19937 random(1);
  std::vector<imi::spec::Axiom> axioms(400);
  for (imi::spec::Axiom& axiom : axioms) {
    axiom.left = random_pattern(random, 0);
  }
  const imi::engine::checks::PatternIndex index(axioms);
  for (int trial = 0; trial < 400; ++trial) {
    const Term term = random_pattern(random, 0);
    std::vector<std::uint32_t> expected;
    for (std::uint32_t id = 0; id < axioms.size(); ++id) {
      if (imi::spec::may_unify(term, axioms[id].left)) {
        expected.push_back(id);
      }
    }
    CHECK(index.unifiable_with(term) == expected);
  }
}
