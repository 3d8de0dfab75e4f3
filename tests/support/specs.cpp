#include "tests/support/specs.hpp"

#include "library/bundled.hpp"
#include "library/failure.hpp"

#include <stdexcept>

namespace imi::testing {

namespace {

template <class Result>
Result unless_errors(Result result, const spec::Diagnostics& diagnostics) {
  if (result) {
    return result;
  }
  std::string messages;
  for (const spec::Diagnostic& diagnostic : diagnostics.all()) {
    messages += spec::render(diagnostic);
  }
  throw std::runtime_error(messages);
}

std::unique_ptr<library::Language> load_source(const spec::SourcePtr& source) {
  spec::Diagnostics diagnostics;
  return unless_errors(
      library::Language::load(source, diagnostics, library::with_bundled_imports()), diagnostics);
}

} // namespace

std::unique_ptr<library::Language> load_text(std::string text, std::string name) {
  return load_source(spec::decode_source(std::move(name), std::move(text)));
}

std::unique_ptr<library::Language> load_file(const std::filesystem::path& path) {
  return load_source(spec::read_source(IMI_SOURCE_DIR / path));
}

spec::Term term_of(const library::Language& language, std::string text) {
  spec::Diagnostics diagnostics;
  return unless_errors(
      language.read_term(spec::decode_source("<term>", std::move(text)), diagnostics), diagnostics);
}

spec::Term program_of(const library::Language& language, std::string text) {
  spec::Diagnostics diagnostics;
  return unless_errors(
      language.parse(spec::decode_source("<program>", std::move(text)), diagnostics), diagnostics);
}

std::string outcome_text(const spec::Spec& spec, const engine::Outcome& outcome) {
  switch (outcome.stop) {
  case engine::Stop::normal_form:
    return spec::to_text(spec.signature, outcome.term);
  case engine::Stop::error:
    return "error: " + outcome.text;
  case engine::Stop::stuck:
    return "stuck: " + spec::to_text(spec.signature, outcome.term);
  default:
    return std::string(library::stop_name(outcome.stop));
  }
}

std::string reduce(const library::Language& language, std::string term, library::EngineKind engine,
                   engine::Settings settings) {
  const auto rewriter = library::make_rewriter(language, std::move(settings), {engine});
  return outcome_text(language.spec(), rewriter->normalize(term_of(language, std::move(term))));
}

} // namespace imi::testing
