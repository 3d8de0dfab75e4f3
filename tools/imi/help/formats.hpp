#pragma once

#include "tools/imi/command.hpp"

#include <string>
#include <vector>

/// The commands' descriptions, for other programs to read.
namespace imi::tool {

std::string man_page(const std::vector<Command>& commands);
std::string bash_completion(const std::vector<Command>& commands);
std::string zsh_completion(const std::vector<Command>& commands);

} // namespace imi::tool
