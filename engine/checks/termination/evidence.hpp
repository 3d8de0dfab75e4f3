#pragma once

#include "engine/checks/termination/loops/loop.hpp"
#include "engine/checks/termination/prover.hpp"

/// Puts what was found into words, claiming no more than it shows.
namespace imi::engine::checks::termination {

/// Requires a whole proof. It is still `unknown` if the spec has endless operations.
Verdict verdict_of_proof(const spec::Spec& spec, const Proof& proof);
Verdict verdict_of_loop(const spec::Spec& spec, const Loop& loop);
Verdict verdict_of_improper_rule(const spec::Axiom& rule);
Verdict verdict_of_failure(const spec::Spec& spec, const Vocabulary& vocabulary, const Proof& proof,
                           std::size_t unfoldings, const Budget& budget);

} // namespace imi::engine::checks::termination
