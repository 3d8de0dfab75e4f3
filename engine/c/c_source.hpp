#pragma once

#include "engine/compiler/compilation.hpp"

#include <string>
#include <string_view>

namespace imi::engine {

/// GNU C that defines `const struct imi_program imi_program`, as engine/c/interface.h declares it.
/// It must be compiled with -O2, which makes its tail calls jumps. The program has an entry, does
/// not count, and has been through prepare_for_back_end.
std::string to_c(const Compilation& compilation);

/// An initialiser of a `struct imi_text`, safe whatever the bytes are.
std::string c_text(std::string_view bytes);

} // namespace imi::engine
