#pragma once

// A program as an executable of its own. It carries the text of the program and of its spec, which
// it reads at start-up: they give its values their meaning, and its errors their messages.

#include "engine/native/native_rewriter.hpp"
#include "library/language.hpp"

#include <filesystem>
#include <string>

namespace imi::library {

/// C with a `main`.
std::string standalone_source(const Language& language, const spec::Term& program,
                              const spec::SourcePtr& program_text, engine::Specialise specialising);

/// Compiles that source with the system's C compiler ($CC, or else cc), links it with imi's run
/// time, and gives the executable's bytes. Throws Refusal.
std::string build_executable(const std::string& source);

} // namespace imi::library
