#pragma once

#include "engine/rewriter.hpp"
#include "engine/runtime/representation.hpp"

namespace imi::engine {

/// The term that a word stands for; the sort tells a counter from an integer. Shared objects become
/// shared terms. It does not recurse on the depth, and may halt at a limit.
spec::Term read_back(const Representation& representation, Word word, spec::SortId sort,
                     const Limits& limits);

/// The outcome of a run that gave `word` for `term`. A sink gets its text, and then no term is
/// built.
Outcome deliver(const Representation& representation, Word word, const spec::Term& term,
                const spec::TextSink* sink, const Limits& limits);

} // namespace imi::engine
