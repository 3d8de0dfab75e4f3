#pragma once

#include "engine/c/interface.h"
#include "engine/native/native_rewriter.hpp"

#include <memory>
#include <string>

namespace imi::engine {

/// The C source of a program that normalises one ground term, where a stuck call ends the run.
/// `Specialise::when_hot` counts as `always`. See to_c.
std::string compile_to_c(const spec::Spec& spec, const spec::Term& term, Specialise specialising);

/// Runs that program, once a C compiler has built it. It must be given the same spec and term, for
/// what the words mean. Of the limits it keeps only those on memory and integers.
std::unique_ptr<Rewriter> make_compiled_rewriter(const spec::Spec& spec, Settings settings,
                                                 const imi_program& program,
                                                 NativeOptions options = {});

} // namespace imi::engine
