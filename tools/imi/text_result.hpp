#pragma once

#include "tools/imi/command.hpp"

#include <string_view>
#include <vector>

/// For the commands whose result is one text in some format.
namespace imi::tool {

/// `--output` and `--json`.
std::vector<Option> text_result_options();

/// Throws Refusal if the file cannot be written.
void deliver_text(const Arguments& arguments, std::string_view format, std::string_view text);

} // namespace imi::tool
