#pragma once

#include "tools/imi/command.hpp"

namespace imi::tool {

/// Reads the command line and runs the command that it names. Whatever is thrown on the way becomes
/// a message and a status.
Status run_command_line(int argc, const char* const* argv);

} // namespace imi::tool
