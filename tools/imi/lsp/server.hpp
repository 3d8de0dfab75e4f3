#pragma once

#include "tools/imi/command.hpp"

#include <string>
#include <vector>

namespace imi::tool::lsp {

/// Speaks the Language Server Protocol on standard input and output, until the client exits.
/// Programs are read by the specs at these paths, by open specs, or by bundled ones.
Status serve(std::vector<std::string> languages);

} // namespace imi::tool::lsp
