// What a compiled program's `main` calls.

#include "engine/c/compiled_rewriter.hpp"
#include "library/failure.hpp"
#include "library/running.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstring>

namespace imi::library {
namespace {

// As for `imi run`.
constexpr int status_failed = 1;
constexpr int status_bad_input = 2;
constexpr int status_limit = 3;

struct OutputFailed {};

int report(const spec::Diagnostic& diagnostic, int status) {
  std::fflush(stdout);
  std::fputs(spec::render(diagnostic).c_str(), stderr);
  return status;
}

std::unique_ptr<Language> load_carried(std::span<const spec::SourcePtr> files,
                                       spec::Diagnostics& diagnostics) {
  const auto find = [files](const std::filesystem::path& path) {
    return std::find_if(files.begin(), files.end(), [&](const spec::SourcePtr& file) {
      return std::filesystem::path(file->name()).lexically_normal() == path.lexically_normal();
    });
  };
  spec::LoadOptions options;
  options.is_file = [=](const std::filesystem::path& path) { return find(path) != files.end(); };
  options.read = [=](const std::filesystem::path& path) { return *find(path); };
  // An import that was found by the search path lies below one of these.
  for (const spec::SourcePtr& file : files) {
    for (auto folder = std::filesystem::path(file->name()).parent_path();
         folder.has_relative_path(); folder = folder.parent_path()) {
      options.import_path.push_back(folder);
    }
  }
  return Language::load(files[0], diagnostics, options);
}

engine::Settings standard_settings() {
  engine::Settings settings;
  settings.limits.memory_bytes = default_memory_limit();
  settings.environment.write = [](std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
      throw OutputFailed{};
    }
  };
  settings.environment.read = []() -> std::optional<char> {
    std::fflush(stdout); // a prompt
    const int byte = std::getchar();
    return byte == EOF ? std::nullopt : std::optional(static_cast<char>(byte));
  };
  return settings;
}

int run_carried(const imi_program& compiled, std::span<const spec::SourcePtr> files) {
  spec::Diagnostics diagnostics;
  const std::unique_ptr<Language> language = load_carried(files.subspan(1), diagnostics);
  const spec::Term program = language ? language->parse(files[0], diagnostics) : spec::Term{};
  if (!program) {
    return report(diagnostics.all().front(), status_bad_input);
  }
  const engine::Settings settings = standard_settings();
  EngineOptions options;
  options.factory = [&compiled](const spec::Spec& spec, engine::Settings given) {
    return engine::make_compiled_rewriter(spec, std::move(given), compiled);
  };
  const engine::Outcome outcome = run_program(*language, program, settings, options);
  if (outcome.stop != engine::Stop::normal_form) {
    const bool failed = outcome.stop == engine::Stop::error || outcome.stop == engine::Stop::stuck;
    return report(describe_failure(*language, outcome, {files[0], {}}, settings.limits),
                  failed ? status_failed : status_limit);
  }
  if (std::fflush(stdout) != 0) {
    throw OutputFailed{};
  }
  return 0;
}

} // namespace

extern "C" int imi_main(const imi_program* compiled, const imi_text* texts,
                        std::size_t file_count) {
  std::signal(SIGPIPE, SIG_IGN);
  try {
    std::vector<spec::SourcePtr> files;
    for (const imi_text* text = texts; files.size() < file_count; text += 2) {
      files.push_back(std::make_shared<spec::Source>(std::string(text[0].bytes, text[0].size),
                                                     std::string(text[1].bytes, text[1].size)));
    }
    return run_carried(*compiled, files);
  } catch (const OutputFailed&) {
    return report({.location = {}, .message = "cannot write the output"}, status_bad_input);
  } catch (const std::bad_alloc&) {
    return report({.location = {}, .message = "out of memory"}, status_limit);
  }
}

} // namespace imi::library
