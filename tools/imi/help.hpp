#pragma once

#include "tools/imi/command.hpp"

#include <span>
#include <string>
#include <string_view>

namespace imi::tool {

/// `imi run [OPTION]... PROGRAM...`
std::string synopsis(const Command& command);
/// `-o, --output FILE`, or `--engine native|reference`
std::string option_text(const Option& option);
std::string help_text(const Command& command);
std::string help_text(const std::vector<Command>& commands);

/// Throws Refusal if there is none.
Command command_named(const std::string& name);
[[noreturn]] void refuse_usage(const Command& command, const std::string& message);
/// `; did you mean X?`, or nothing.
std::string did_you_mean(std::string_view name, std::span<const std::string> candidates);

} // namespace imi::tool
