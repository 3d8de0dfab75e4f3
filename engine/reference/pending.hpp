#pragma once

#include "spec/spec.hpp"

#include <span>
#include <unordered_map>
#include <vector>

/// The reference rewriter tells terms that are still to be evaluated from values by a mark on each
/// pending node. So it never walks a value again, and a lazy argument is an ordinary term: a few
/// pending nodes above values. The mark is a span that is not known(), which equality ignores.
namespace imi::engine::reference {

inline constexpr spec::Span pending_mark{spec::Span::nowhere, 0};
inline constexpr spec::Span repeated_mark{spec::Span::nowhere, 1};

/// Pending, and met more than once in its axiom, so that its value is worth remembering.
inline bool is_repeated(const spec::Term& term) {
  return term.span() == repeated_mark;
}
inline bool is_pending(const spec::Term& term) {
  return term.span() == pending_mark || is_repeated(term);
}

inline spec::Builtin builtin_at(const spec::Signature& signature, const spec::Term& term) {
  return term.is_application() ? signature.symbol(term.symbol()).builtin : spec::Builtin::none;
}

/// The terms that an axiom evaluates, marked. Equal subterms are one node.
struct MarkedAxiom {
  std::vector<spec::Term> subjects; ///< Of the conditions.
  spec::Term right;
};

MarkedAxiom mark_axiom(const spec::Spec& spec, const spec::Axiom& axiom);
/// By a marked node's identity.
using SpansOfNodes = std::unordered_map<const void*, spec::Span>;
/// Marks the operations of a term, and the nodes above them. Its variables are values. A mark
/// replaces a span, so those of located nodes are put in `displaced`.
spec::Term mark_input(const spec::Spec& spec, const spec::Term& term, SpansOfNodes& displaced);

/// A marked term that no longer depends on its axiom's bindings, or on the error being handled.
spec::Term suspend(const spec::Signature& signature, const spec::Term& marked,
                   std::span<const spec::Term> bindings, const spec::Term& caught);

} // namespace imi::engine::reference
