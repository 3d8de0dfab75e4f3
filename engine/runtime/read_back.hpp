#pragma once

// From words back to terms and text. The sort tells a counter from an integer. Neither function
// recurses on a term's depth, and both may halt at a limit.

#include "engine/rewriter.hpp"
#include "engine/runtime/representation.hpp"

namespace imi::engine {

/// Shared objects become shared terms.
spec::Term read_back(const Representation& representation, Word word, spec::SortId sort,
                     const Limits& limits);

/// The outcome of a run that gave `word` for `term`. With a sink, it gets the same text as from
/// spec::print, and no term is built.
Outcome deliver(const Representation& representation, Word word, const spec::Term& term,
                const spec::TextSink* sink, const Limits& limits);

} // namespace imi::engine
