#pragma once

#include "library/language.hpp"
#include "tools/imi/command.hpp"

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

/// Loading what the arguments name. Faults are reported here, and then BadInput is thrown.
namespace imi::tool {

struct BadInput : Exit {};

/// A file if there is one, or else a bundled spec of that name. These two throw Refusal.
std::filesystem::path find_spec(const std::string& name_or_path);
/// What `--lang` names, or else the bundled language of the program's extension.
std::filesystem::path find_language(const Arguments& arguments, const std::string& program);

std::unique_ptr<library::Language> load_spec(const std::string& name_or_path);
std::unique_ptr<library::Language> load_language(const Arguments& arguments,
                                                 const std::string& program);

/// A program or term, with the text that its spans refer to.
struct Input {
  spec::Term term;
  spec::Location location;
};

Input load_program(const library::Language& language, const std::string& path);
Input load_term(const library::Language& language, const std::string& text);
/// With no texts, the spec's own terms.
std::vector<Input> load_terms(const library::Language& language,
                              const std::vector<std::string>& texts);

} // namespace imi::tool
