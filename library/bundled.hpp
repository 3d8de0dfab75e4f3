#pragma once

#include "spec/load.hpp"

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace imi::library {

/// What a spec file's header says. Nothing after the header has been read.
struct BundledSpec {
  std::filesystem::path path;
  std::string name{}; ///< After `language` or `module`.
  bool is_language = false;
  std::vector<std::string> extensions{};
};

/// The path of a file or folder that is installed with imi, given from the installation's prefix,
/// as in `share/imi/languages`. A build folder has the same layout. It is found from the running
/// program's own path, so the tree can be moved.
std::optional<std::filesystem::path> installed_path(const std::filesystem::path& relative);

/// In order of their paths.
std::vector<BundledSpec> bundled_specs();
/// These two ignore letter case. A name is the header's or the file's.
std::optional<std::filesystem::path> bundled_spec_named(std::string_view name);
std::optional<std::filesystem::path> bundled_spec_for(const std::filesystem::path& program);

/// Lets a spec import a bundled one by its path from the languages' folder.
spec::LoadOptions with_bundled_imports();

} // namespace imi::library
