#pragma once

#include "engine/checks/verdict.hpp"
#include "spec/spec.hpp"
#include "spec/substitution.hpp"

namespace imi::engine::checks::termination {

/// A derivation from a term to one that holds an instance of it, and so can be repeated for ever.
struct Loop {
  Witness witness;
  spec::Position recurrence; ///< Of the instance, in the derivation's last term.

  [[nodiscard]] const spec::Term& last() const { return witness.derivations[0].back().result; }
};

/// A step to be taken: an axiom, and where.
struct PlannedStep {
  spec::AxiomId axiom;
  spec::Position position;
};

/// Takes the steps on the reference rewriter, outside lazy arguments. Empty unless the term is
/// well-sorted, each step is possible, and the result holds an instance of it at `recurrence`.
std::optional<Loop> replay_loop(const spec::Spec& spec, const spec::Term& start,
                                const std::vector<PlannedStep>& steps,
                                const spec::Position& recurrence);

/// A substitution after which `general` matches `special`, if a few rounds of guessing find one.
std::optional<spec::Substitution> semi_unify(const spec::Term& general, const spec::Term& special);

} // namespace imi::engine::checks::termination
