#pragma once

#include "engine/rewriter.hpp"
#include "library/language.hpp"

#include <string>
#include <string_view>

namespace imi::library {

/// The message for an outcome that is not a normal form. `input` is the program or term that was
/// rewritten: the outcome's place lies in its source, and its span serves where there is no place.
spec::Diagnostic describe_failure(const Language& language, const engine::Outcome& outcome,
                                  const spec::Location& input, const engine::Limits& limits);

/// The enumerator's own name, as JSON gives it.
std::string_view stop_name(engine::Stop stop);

/// `512 MiB`
std::string size_text(std::size_t bytes);

} // namespace imi::library
