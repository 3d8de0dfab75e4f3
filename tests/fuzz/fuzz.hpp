#pragma once

#include "library/language.hpp"

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

namespace imi::fuzz {

/// Each target defines this. Only a Refusal may leave it.
void test(std::string_view input);

inline void require(bool holds, const char* claim) {
  if (!holds) {
    std::fprintf(stderr, "it is not so that %s\n", claim);
    std::abort();
  }
}

/// Something came of the input, or else an error says why not. Every message can be shown.
inline void require_result_or_error(bool has_result, const spec::Diagnostics& diagnostics) {
  require(has_result != diagnostics.has_errors(), "there is either a result or an error");
  for (const spec::Diagnostic& diagnostic : diagnostics.all()) {
    require(!spec::render(diagnostic).empty(), "every message has a text");
  }
}

/// Null if the text has errors. It may import the prelude, but no file.
inline std::unique_ptr<library::Language> load(std::string_view text, std::string_view extension) {
  spec::LoadOptions options;
  options.read = [](const std::filesystem::path&) -> spec::SourcePtr {
    library::refuse("a fuzzer reads no files");
  };
  spec::Diagnostics diagnostics;
  const auto source = spec::decode_source("input." + std::string(extension), std::string(text));
  auto language = library::Language::load(source, diagnostics, options);
  require_result_or_error(language != nullptr, diagnostics);
  return language;
}

} // namespace imi::fuzz

// NOLINTNEXTLINE(misc-definitions-in-headers): each target is one file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    imi::fuzz::test({reinterpret_cast<const char*>(data), size});
  } catch (const imi::spec::Refusal& refusal) {
    imi::fuzz::require(!refusal.diagnostic().message.empty(), "a refusal says why");
  }
  return 0;
}
