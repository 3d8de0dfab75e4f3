#pragma once

#include "library/export/excerpt.hpp"
#include "spec/traversal.hpp"

#include <functional>
#include <string>

/// Each writer's text means nothing if it has reported a gap.
namespace imi::library {

std::string write_maude(const Excerpt& excerpt, Gaps& gaps);
std::string write_ari(const Excerpt& excerpt, Gaps& gaps);
std::string write_rec(const Excerpt& excerpt, Gaps& gaps);

/// `f(a, b)` or `(f a b)`.
enum class CallStyle : std::uint8_t { applied, listed };

/// `head` names each subterm, in preorder.
std::string write_term(const spec::Term& term, CallStyle style,
                       const std::function<std::string(const spec::Visit&)>& head);

spec::Builtin builtin_of(const spec::Signature& signature, const spec::Term& term);

} // namespace imi::library
