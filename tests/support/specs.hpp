#pragma once

#include "library/running.hpp"

#include <filesystem>
#include <memory>
#include <string>

/// Specs and terms from text. Where there are errors, these throw their messages.
namespace imi::testing {

/// The name's extension gives the format, and its folder is where imports are found.
std::unique_ptr<library::Language> load_text(std::string text, std::string name = "test.imi");
/// The path is from the root of the source tree.
std::unique_ptr<library::Language> load_file(const std::filesystem::path& path);

spec::Term term_of(const library::Language& language, std::string text);
spec::Term program_of(const library::Language& language, std::string text);

/// The normal form as text, `error: TEXT`, `stuck: CALL`, or the name of a limit.
std::string outcome_text(const spec::Spec& spec, const engine::Outcome& outcome);
std::string reduce(const library::Language& language, std::string term,
                   library::EngineKind engine = library::EngineKind::reference,
                   engine::Settings settings = {});

} // namespace imi::testing
