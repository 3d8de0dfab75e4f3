#pragma once

#include "library/check/check.hpp"
#include "tools/imi/json.hpp"

namespace imi::tool {

/// One key for each question that was asked; docs/checks.md lists what they hold.
Json to_json(const library::Language& language, std::span<const library::Question> questions,
             const library::CheckReport& report);

} // namespace imi::tool
