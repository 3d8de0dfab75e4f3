#pragma once

#include "spec/load.hpp"
#include "spec/print.hpp"
#include "tests/catch.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <memory>
#include <random>
#include <string>
#include <vector>

/// Loads the notation from text, with no front end.
namespace imi::testing::notation {

using Lines = std::vector<std::string>;
using Files = std::map<std::string, std::string>;

/// Each as `line:column: message`.
inline Lines messages_of(const spec::Diagnostics& diagnostics) {
  Lines lines;
  for (const spec::Diagnostic& diagnostic : diagnostics.all()) {
    const auto& [source, span] = diagnostic.location;
    const auto [line, column] = source ? source->position(span.begin) : spec::LineColumn{};
    lines.push_back(fmt::format("{}:{}: {}", line, column, diagnostic.message));
  }
  return lines;
}

/// The files that a spec imports, for as long as it takes to load.
class Folder {
public:
  explicit Folder(const Files& files) {
    for (const auto& [name, text] : files) {
      std::filesystem::create_directories((path_ / name).parent_path());
      std::ofstream(path_ / name) << text;
    }
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / fmt::format("imi-{}", std::random_device()());
};

struct Loaded {
  std::unique_ptr<spec::Spec> spec;
  Lines errors;
};

inline Loaded try_load(const std::string& text, const Files& files = {},
                       const std::string& name = "main.imi") {
  const Folder folder(files);
  spec::Diagnostics diagnostics;
  auto spec =
      spec::load(spec::decode_source((folder.path() / name).string(), text), {}, diagnostics);
  return {std::move(spec), messages_of(diagnostics)};
}

inline std::unique_ptr<spec::Spec> load(const std::string& text, const Files& files = {}) {
  Loaded loaded = try_load(text, files);
  CAPTURE(loaded.errors);
  REQUIRE(loaded.errors.empty());
  return std::move(loaded.spec);
}

inline Lines errors_in(const std::string& text, const Files& files = {}) {
  Loaded loaded = try_load(text, files);
  CHECK((loaded.spec == nullptr) == !loaded.errors.empty());
  return std::move(loaded.errors);
}

/// The message of the only error, without its place.
inline std::string error_in(const std::string& text, const Files& files = {}) {
  const Lines errors = errors_in(text, files);
  CAPTURE(errors);
  REQUIRE(errors.size() == 1);
  return errors[0].substr(errors[0].find(' ') + 1);
}

/// The message of the limit that the spec passes.
inline std::string limit_in(const std::string& text, const Files& files = {}) {
  try {
    try_load(text, files);
  } catch (const spec::Refusal& refusal) {
    return refusal.diagnostic().is_limit ? refusal.what() : "not a limit";
  }
  return "no refusal";
}

/// The term as it prints, or else its first error.
inline std::string reprint(const spec::Spec& spec, const std::string& text) {
  spec::Diagnostics diagnostics;
  const spec::Term term = spec::read_term(spec, spec::decode_source("term", text), {}, diagnostics);
  return term ? spec::to_text(spec.signature, term) : messages_of(diagnostics).at(0);
}

inline std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) {
    result += text;
  }
  return result;
}

} // namespace imi::testing::notation
