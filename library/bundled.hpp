#pragma once

#include "spec/load.hpp"

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace imi::library {

struct SpecHeader {
  std::string name{}; ///< After `language` or `module`.
  bool is_language = false;
  std::vector<std::string> extensions{};
};

/// Reads no further than the header: loading every spec to choose one would take far longer than a
/// short program runs.
SpecHeader read_header(std::istream& file);

struct BundledSpec : SpecHeader {
  std::filesystem::path path;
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
