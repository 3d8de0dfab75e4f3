#pragma once

#include "engine/rewriter.hpp"

#include <span>
#include <string>

/// The built-in operations on numbers and on text. Their arguments are literals of the right sorts.
namespace imi::engine::primitives {

inline Outcome gives(spec::Term value) {
  return {.term = std::move(value)};
}
inline Outcome raises(std::string text) {
  return {.stop = Stop::error, .text = std::move(text)};
}
inline Outcome stops(Stop reason) {
  return {.stop = reason};
}

Outcome on_integers(spec::Builtin builtin, std::span<const spec::Term> arguments,
                    const Limits& limits);
Outcome on_text(spec::Builtin builtin, std::span<const spec::Term> arguments, const Limits& limits);

} // namespace imi::engine::primitives
