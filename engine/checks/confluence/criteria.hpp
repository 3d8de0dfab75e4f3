#pragma once

#include "engine/checks/confluence/critical_peaks.hpp"

/// Sufficient conditions for confluence. Each checks its own preconditions, and `peaks` are all the
/// critical peaks of `trs`.
namespace imi::engine::checks::confluence {

/// Left-linear, and every critical pair is trivial.
bool is_weakly_orthogonal(const Trs& trs, const Peaks& peaks);
/// Van Oostrom's criterion, with Toyama's allowance for overlays. It covers Huet's parallel closed
/// systems.
bool is_development_closed(const Trs& trs, const Peaks& peaks, const Budget& budget);
/// Huet's criterion for linear systems.
bool is_strongly_closed(const Trs& trs, const Peaks& peaks, const Budget& budget);
/// Newman's lemma: the critical pairs join, and the termination prover succeeds.
bool is_convergent(const Trs& trs, const Peaks& peaks, const spec::Signature& signature,
                   const Budget& budget);
/// Hirokawa and Middeldorp's criterion: left-linear, the critical pairs join, and no derivation
/// takes the steps of the critical peaks infinitely often.
bool has_terminating_peaks(const Trs& trs, const Peaks& peaks, const Budget& budget);
/// Decreasing diagrams, with labels for the rules that Z3 finds.
bool has_decreasing_labelling(const Trs& trs, const Peaks& peaks, const Budget& budget);
/// Huet's criterion for rewriting modulo equations, which here are the reversible rules.
bool is_convergent_modulo_reversible_rules(const Trs& trs, const Budget& budget);

} // namespace imi::engine::checks::confluence
