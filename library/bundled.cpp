#include "library/bundled.hpp"

#include "spec/characters.hpp"

#include <algorithm>
#include <fstream>

namespace imi::library {

namespace fs = std::filesystem;

namespace {

std::optional<fs::path> languages_folder() {
  return installed_path(IMI_LANGUAGES_FOLDER);
}

/// Removes the next word from a line. Punctuation and quotes only separate words.
std::string_view take_word(std::string_view& line) {
  constexpr std::string_view separators = " \t\r\",(";
  line.remove_prefix(std::min(line.find_first_not_of(separators), line.size()));
  const std::string_view word = line.substr(0, line.find_first_of(separators));
  line.remove_prefix(word.size());
  return word.starts_with("--") ? std::string_view() : word;
}

} // namespace

SpecHeader read_header(std::istream& file) {
  SpecHeader header;
  for (std::string line; std::getline(file, line);) {
    std::string_view rest = line;
    const std::string_view first = take_word(rest);
    if (first == "language" || first == "module") {
      header.name = take_word(rest);
      header.is_language = first == "language";
    } else if (first == "extension") {
      for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
        header.extensions.emplace_back(word);
      }
    } else if (!first.empty() && line.starts_with(first)) {
      break;
    }
  }
  return header;
}

std::optional<fs::path> installed_path(const fs::path& relative) {
  std::error_code error;
  const fs::path folder = fs::read_symlink("/proc/self/exe", error).parent_path();
  for (const fs::path& prefix : {folder, folder.parent_path()}) {
    if (!prefix.empty() && fs::exists(prefix / relative, error)) {
      return prefix / relative;
    }
  }
  return std::nullopt;
}

std::vector<BundledSpec> bundled_specs() {
  const std::optional<fs::path> root = languages_folder();
  if (!root) {
    return {};
  }
  std::vector<BundledSpec> specs;
  std::error_code error;
  for (const fs::directory_entry& top : fs::directory_iterator(*root, error)) {
    // In a build folder these are links, and a message should name the file that one would edit.
    const fs::path folder = fs::canonical(top.path(), error);
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(
             folder, fs::directory_options::skip_permission_denied, error)) {
      if (entry.path().extension() == ".imi") {
        std::ifstream file(entry.path());
        specs.push_back({read_header(file), entry.path()});
      }
    }
  }
  std::ranges::sort(specs, {}, &BundledSpec::path);
  return specs;
}

std::optional<fs::path> bundled_spec_named(std::string_view name) {
  const std::string wanted = spec::fold_case(name);
  std::optional<fs::path> by_header;
  for (const BundledSpec& bundled : bundled_specs()) {
    if (spec::fold_case(bundled.path.stem().string()) == wanted) {
      return bundled.path;
    }
    if (!by_header && !wanted.empty() && spec::fold_case(bundled.name) == wanted) {
      by_header = bundled.path;
    }
  }
  return by_header;
}

std::optional<fs::path> bundled_spec_for(const fs::path& program) {
  const std::string wanted = spec::fold_case(program.extension().string());
  for (const BundledSpec& bundled : bundled_specs()) {
    for (const std::string& extension : bundled.extensions) {
      if (spec::fold_case(extension) == wanted) {
        return bundled.path;
      }
    }
  }
  return std::nullopt;
}

spec::LoadOptions with_bundled_imports() {
  spec::LoadOptions options;
  if (const std::optional<fs::path> root = languages_folder()) {
    options.import_path.push_back(*root);
  }
  return options;
}

} // namespace imi::library
