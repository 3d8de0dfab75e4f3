#pragma once

#include "engine/rewriter.hpp"
#include "engine/runtime/representation.hpp"

namespace imi::engine {

/// The same text as spec::print of the word's term, without building that. Like
/// print_within_limits, it halts for a term with more nodes than the memory limit has bytes.
void print_word(const spec::TextSink& sink, const Representation& representation, Word word,
                spec::SortId sort, const Limits& limits);

} // namespace imi::engine
