#pragma once

#include "engine/rewriter.hpp"
#include "spec/signature.hpp"
#include "spec/term.hpp"

#include <compare>
#include <optional>
#include <span>

namespace imi::engine {

/// The one definition of the strict built-in operations, which every rewriter calls: all but
/// conjunction, disjunction, conditional, catch_error and caught. The arguments are normal forms.
///
/// The outcome is a normal form; an error; `stuck`, with no term, where an argument is not the
/// value that the operation needs; or integer_limit or memory_limit, before the work is done.
/// Printing a huge term may also end in time_limit or interrupted.
Outcome apply_primitive(const spec::Signature& signature, spec::SymbolId symbol,
                        std::span<const spec::Term> arguments, const Settings& settings);

inline spec::Term truth(bool value) {
  return spec::Term::apply(value ? spec::true_symbol : spec::false_symbol);
}

/// An ordering as the built-in `compare` gives it.
inline int sign_of(std::strong_ordering ordering) {
  return std::is_lt(ordering) ? -1 : std::is_gt(ordering) ? 1 : 0;
}

/// Stop::interrupted or Stop::time_limit, if it is time for either.
std::optional<Stop> interruption(const Limits& limits);

/// Prints a normal form, which sharing may make far longer than the memory that it takes. A term
/// with more nodes than the memory limit has bytes is refused, and printing can be interrupted.
Stop print_within_limits(const spec::TextSink& sink, const spec::Signature& signature,
                         const spec::Term& term, const Limits& limits);

} // namespace imi::engine
