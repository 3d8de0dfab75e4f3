#pragma once

#include "engine/compiler/compilation.hpp"
#include "engine/rewriter.hpp"

#include <memory>

namespace imi::engine {

/// Compiles the axioms with `term` as the entry, and partially evaluates that, so that the program
/// in the term is no longer interpreted. The result is simplified, and ready for
/// prepare_for_back_end. Null if that takes more than the specialiser's budget. May halt at the
/// limits' deadline or interrupt.
std::unique_ptr<Compilation> compile_specialised(const spec::Spec& spec, Counting counting,
                                                 const spec::Term& term, const Limits& limits);

} // namespace imi::engine
