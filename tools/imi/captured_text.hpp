#pragma once

#include "library/failure.hpp"

#include <string>

namespace imi::tool {

/// A sink for output that has to be held in memory, as for JSON. Escaping makes several copies, so
/// it throws Refusal at an eighth of the memory limit.
inline spec::TextSink capture(std::string& text, const engine::Limits& limits) {
  return [&text, most = limits.memory_bytes / 8](std::string_view piece) {
    if (text.size() + piece.size() > most) {
      spec::refuse_at_limit({}, "the output passed " + library::size_text(most) +
                                    ", an eighth of the memory limit; --max-memory raises it");
    }
    text += piece;
  };
}

} // namespace imi::tool
