#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/termination/problem.hpp"
#include "spec/diagnostic.hpp"

namespace imi::engine::checks::termination {

/// A proof, as far as it got.
struct Proof {
  std::vector<std::string> methods; ///< Each once, in order of first use.
  std::vector<spec::Note> steps;
  /// The operations whose calls the subterm criterion settles at once. They have no steps.
  std::vector<std::string> structural;
  /// The pairs of each group of calls that is left open. The proof is whole if there is none.
  std::vector<std::vector<Rule>> open;
  bool lacks_solver = false;
};

/// Requires a spec without improper rules, whose axioms keep to max_axiom_depth.
Proof prove_termination(const spec::Spec& spec, Vocabulary& vocabulary, const Budget& budget);

} // namespace imi::engine::checks::termination
