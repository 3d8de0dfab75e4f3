#include "tools/imi/inputs.hpp"

#include "library/bundled.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/help.hpp"

#include <fmt/format.h>

namespace imi::tool {

namespace fs = std::filesystem;

namespace {

void report_or_exit(const spec::Diagnostics& diagnostics) {
  if (const Status status = report(diagnostics); status != Status::done) {
    throw BadInput{{status}};
  }
}

[[noreturn]] void refuse_unknown_spec(const std::string& name) {
  std::vector<std::string> names;
  for (const library::BundledSpec& bundled : library::bundled_specs()) {
    if (bundled.is_language) {
      names.push_back(bundled.path.stem().string());
    }
  }
  throw spec::Refusal(
      {.location = {},
       .message = fmt::format("'{}' is neither a file nor a bundled spec{}", name,
                              did_you_mean(name, names)),
       .notes = {{{}, fmt::format("the bundled languages are {}", fmt::join(names, ", "))}}});
}

[[noreturn]] void refuse_unknown_language(const std::string& program) {
  if (program == "-") {
    library::refuse("a program on standard input needs --lang NAME or --lang SPEC");
  }
  if (std::error_code error; !fs::is_other(program, error)) {
    spec::read_source(program); // That it cannot be read is the more useful message.
  }
  std::vector<std::string> extensions;
  for (const library::BundledSpec& bundled : library::bundled_specs()) {
    extensions.insert(extensions.end(), bundled.extensions.begin(), bundled.extensions.end());
  }
  throw spec::Refusal(
      {.location = {},
       .message =
           fmt::format("cannot tell the language of {}; give --lang NAME or --lang SPEC", program),
       .notes = {{{}, fmt::format("the bundled languages have {}", fmt::join(extensions, ", "))}}});
}

} // namespace

fs::path find_spec(const std::string& name_or_path) {
  std::error_code error;
  const fs::file_status file = fs::status(name_or_path, error);
  if (name_or_path == "-" || (fs::exists(file) && !fs::is_directory(file))) {
    return name_or_path;
  }
  if (const std::optional<fs::path> bundled = library::bundled_spec_named(name_or_path)) {
    return *bundled;
  }
  if (!fs::exists(file) && name_or_path.find_first_of("./") == std::string::npos) {
    refuse_unknown_spec(name_or_path);
  }
  return name_or_path;
}

fs::path find_language(const Arguments& arguments, const std::string& program) {
  if (const std::optional<std::string> named = arguments.text("--lang")) {
    return find_spec(*named);
  }
  if (const std::optional<fs::path> bundled = library::bundled_spec_for(program)) {
    return *bundled;
  }
  refuse_unknown_language(program);
}

std::unique_ptr<library::Language> load_spec(const std::string& name_or_path) {
  spec::Diagnostics diagnostics;
  auto language = library::Language::load(spec::read_source(find_spec(name_or_path)), diagnostics,
                                          library::with_bundled_imports());
  report_or_exit(diagnostics);
  return language;
}

std::unique_ptr<library::Language> load_language(const Arguments& arguments,
                                                 const std::string& program) {
  return load_spec(find_language(arguments, program));
}

Input load_program(const library::Language& language, const std::string& path) {
  spec::Diagnostics diagnostics;
  const spec::SourcePtr source = spec::read_source(path);
  Input input{language.parse(source, diagnostics), {source, {}}};
  report_or_exit(diagnostics);
  return input;
}

Input load_term(const library::Language& language, const std::string& text) {
  spec::Diagnostics diagnostics;
  const spec::SourcePtr source = spec::decode_source("<term>", text);
  Input input{language.read_term(source, diagnostics), library::whole(source)};
  report_or_exit(diagnostics);
  return input;
}

std::vector<Input> load_terms(const library::Language& language,
                              const std::vector<std::string>& texts) {
  std::vector<Input> terms;
  terms.reserve(texts.size());
  for (const std::string& text : texts) {
    terms.push_back(load_term(language, text));
  }
  if (texts.empty()) {
    for (const spec::Term& term : language.spec().terms) {
      terms.push_back({term, {language.source(), term.span()}});
    }
  }
  // A REC file is run as it stands, even with an empty EVAL section.
  if (terms.empty() && language.spec().format != spec::Format::rec) {
    library::refuse("this spec lists no terms of its own, so give one after it",
                    {language.source(), {}});
  }
  return terms;
}

} // namespace imi::tool
