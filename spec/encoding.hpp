#pragma once

#include <optional>
#include <string>

namespace imi::spec {

/// The text that a file's bytes hold, as Source describes it; nothing for a binary file.
std::optional<std::string> decode_text(std::string bytes);

} // namespace imi::spec
