#pragma once

#include "engine/rewriter.hpp"
#include "spec/signature.hpp"
#include "spec/term.hpp"

#include <span>

namespace imi::engine {

/// The one definition of the strict built-in operations, which every rewriter calls: all but
/// conjunction, disjunction, conditional, catch_error and caught. The arguments are normal forms.
///
/// The outcome is a normal form; an error; `stuck`, with no term, where an argument is not the
/// value that the operation needs; or integer_limit or memory_limit, before the work is done.
Outcome apply_primitive(const spec::Signature& signature, spec::SymbolId symbol,
                        std::span<const spec::Term> arguments, const Settings& settings);

} // namespace imi::engine
