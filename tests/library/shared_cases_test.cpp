#include "tests/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/specs.hpp"

#include "library/bundled.hpp"
#include "library/failure.hpp"

#include <map>
#include <sstream>

namespace imi::testing {
namespace {

namespace fs = std::filesystem;

struct Ending {
  std::string output;
  std::string message;

  bool operator==(const Ending&) const = default;
};

fs::path beside(fs::path program, const char* extension) {
  return program.replace_extension(extension);
}

Ending run_case(const library::Language& language, const fs::path& path, library::EngineKind kind) {
  spec::Diagnostics diagnostics;
  const spec::SourcePtr source = spec::read_source(path);
  const spec::Term program = language.parse(source, diagnostics);
  if (!program) {
    return {"", spec::render(diagnostics.all().front())};
  }
  Ending ending;
  engine::Settings settings;
  settings.environment.write = [&](std::string_view text) { ending.output += text; };
  if (fs::exists(beside(path, ".in"))) {
    settings.environment.read = library::reader_of(read_file(beside(path, ".in")));
  }
  const engine::Outcome outcome = library::run_program(language, program, settings, {kind});
  if (outcome.stop != engine::Stop::normal_form) {
    ending.message =
        spec::render(library::describe_failure(language, outcome, {source, {}}, settings.limits));
  }
  return ending;
}

/// X.out is the output of program X; or X.err holds a status, a line, and a word of the message.
void check_known_answer(const fs::path& path, const Ending& ending) {
  if (fs::exists(beside(path, ".out"))) {
    CHECK(ending.message.empty());
    CHECK(ending.output == read_file(beside(path, ".out")));
    return;
  }
  std::string status;
  std::string line;
  std::string word;
  std::istringstream(read_file(beside(path, ".err"))) >> status >> line >> word;
  CHECK(ending.message.starts_with(path.string() + ":" + line + ":"));
  CHECK(contains(ending.message.substr(0, ending.message.find('\n')), word));
}

} // namespace

TEST_CASE("Both engines give the known answers of the shared cases") {
  const fs::path folder = IMI_SOURCE_DIR "/../shared/cases";
  if (!fs::exists(folder)) {
    WARN("skipped: there is no " << folder);
    return;
  }
  std::map<fs::path, std::unique_ptr<library::Language>> languages;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    const std::optional<fs::path> spec = library::bundled_spec_for(entry.path());
    if (!spec) {
      continue;
    }
    auto& language = languages[*spec];
    if (!language) {
      language = load_file(*spec);
    }
    const Ending native = run_case(*language, entry.path(), library::EngineKind::native);
    CAPTURE(entry.path(), native.message);
    check_known_answer(entry.path(), native);
    CHECK(run_case(*language, entry.path(), library::EngineKind::reference) == native);
  }
  CHECK(languages.size() >= 4);
}

} // namespace imi::testing
