#pragma once

#include "spec/axiom.hpp"
#include "spec/signature.hpp"
#include "spec/term.hpp"

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace imi::spec {

/// Receives text piece by piece, so that a huge term is never held as one string.
using TextSink = std::function<void(std::string_view)>;

/// A string literal: in double quotes, with escapes.
std::string quote(std::string_view text);

/// Writes `f(a, g(b))`, with built-in operators infix, in the form that the reader accepts.
void print(const TextSink& sink, const Signature& signature, const Term& term,
           std::span<const Variable> variables = {});
std::string to_text(const Signature& signature, const Term& term,
                    std::span<const Variable> variables = {});
/// For messages: about `width` characters at most, with the deepest parts folded to `…`.
std::string to_brief_text(const Signature& signature, const Term& term,
                          std::span<const Variable> variables = {}, std::size_t width = 200);
std::string to_text(const Signature& signature, const Axiom& axiom);
/// `f : A, lazy B -> C`
std::string profile_text(const Signature& signature, SymbolId symbol);

} // namespace imi::spec
