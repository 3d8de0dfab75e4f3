#pragma once

// From words back to terms and text. The sort tells a counter from an integer. Neither function
// recurses on a term's depth, and both may halt at a limit.

#include "engine/rewriter.hpp"
#include "engine/runtime/representation.hpp"

namespace imi::engine {

/// Shared objects become shared terms.
spec::Term read_back(const Representation& representation, Word word, spec::SortId sort,
                     const Limits& limits);

/// The same text as spec::print of the term, without building the term.
void print_word(const spec::TextSink& sink, const Representation& representation, Word word,
                spec::SortId sort, const Limits& limits);

} // namespace imi::engine
