#pragma once

#include "engine/native/native_rewriter.hpp"
#include "engine/reference/reference_rewriter.hpp"
#include "library/language.hpp"

#include <memory>
#include <string>

namespace imi::library {

enum class EngineKind : std::uint8_t { native, reference };

struct EngineOptions {
  EngineKind kind = EngineKind::native;
  engine::NativeOptions native{};
  engine::Observer observer{}; ///< With one, the reference rewriter is used.
  /// With one, it makes the rewriter, as a compiled program's does.
  std::function<std::unique_ptr<engine::Rewriter>(const spec::Spec&, engine::Settings)> factory{};
};

/// Supplies the language's unparser. Where machine code cannot run, it gives the reference
/// rewriter.
std::unique_ptr<engine::Rewriter> make_rewriter(const Language& language, engine::Settings settings,
                                                const EngineOptions& options = {});

/// The call whose normal form is a program's result. Throws Refusal if the spec has no `run`.
spec::Term run_call(const Language& language, const spec::Term& program);

/// Runs a parsed program. What it writes, and then its result, go to the environment's `write`. A
/// call that no axiom rewrites ends the run, and so does one that is left in the result.
engine::Outcome run_program(const Language& language, const spec::Term& program,
                            engine::Settings settings, const EngineOptions& options = {});

/// For Environment::read.
std::function<std::optional<char>()> reader_of(std::string input);

/// Half of what this process may use, and 4 GiB at most, for each of so many runs at once.
std::size_t default_memory_limit(std::size_t runs = 1);

} // namespace imi::library
