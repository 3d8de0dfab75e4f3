#pragma once

#include "engine/checks/termination/loops/loop.hpp"

/// What the engine's own strategy makes of small ground terms.
namespace imi::engine::checks::termination {

/// Whether the reference rewriter is still at work, after many steps, on some small instance of
/// the loop's term. A loop that only another order of rewriting follows fails this.
bool engine_follows(const spec::Spec& spec, const Loop& loop, const Budget& budget);

/// Runs small instances of an axiom's left side step by step, and watches for a call that comes
/// back unchanged. Unlike unfolding, this sees through conditions and built-in operations.
std::optional<Loop> find_recurring_call(const spec::Spec& spec, spec::AxiomId axiom,
                                        const Budget& budget);

/// A strict argument on the way to the loop's recurrence that could be lazy, and that some axiom
/// or, for a constructor, any caller might then leave unevaluated. The innermost is given.
std::optional<std::pair<spec::SymbolId, std::size_t>> wanting_lazy(const spec::Spec& spec,
                                                                   const Loop& loop);

} // namespace imi::engine::checks::termination
