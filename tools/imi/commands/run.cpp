#include "library/failure.hpp"
#include "tools/imi/captured_text.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/in_order.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/interrupt.hpp"
#include "tools/imi/measures.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/profile.hpp"
#include "tools/imi/program_io.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::tool {

namespace {

struct ProgramRun {
  std::string path;
  const library::Language* language = nullptr;
  Status status = Status::done;
  std::optional<engine::Stop> stop{}; ///< None if the program was refused.
  std::string output{};               ///< Unless it was shown as it was produced.
  spec::Diagnostics diagnostics{};
  Measures measures{};
  std::optional<Profile> profile{};

  void refuse(const spec::Diagnostic& diagnostic) {
    diagnostics.add(diagnostic);
    status = status_of(diagnostics);
  }
};

/// The programs of one command line. Each language is loaded once, and then shared.
class Batch {
public:
  explicit Batch(const Arguments& arguments)
      : arguments_(arguments), paths_(arguments.all("PROGRAM")),
        jobs_(std::min(jobs_value(arguments, 1), paths_.size())), engine_(engine_of(arguments)),
        input_(paths_.size() > 1 ? StandardInput::Readers::many : StandardInput::Readers::one) {}

  Status run() {
    std::vector<ProgramRun> runs;
    runs.reserve(paths_.size());
    for (const std::string& path : paths_) {
      runs.push_back(prepare(path));
    }
    Status status = Status::done;
    work_in_order(runs.size(), jobs_, [&](std::size_t index) -> Delivery {
      execute(runs[index]);
      return [&, index] {
        const ProgramRun done = std::move(runs[index]);
        arguments_.has("--json") ? show_as_json(done) : show(done);
        status = std::max(status, done.status);
        if (done.stop == engine::Stop::interrupted) {
          throw Exit{status};
        }
      };
    });
    return status;
  }

private:
  [[nodiscard]] bool is_live() const { return jobs_ == 1 && !arguments_.has("--json"); }

  /// A spec with errors is no one program's fault, so it ends the command.
  ProgramRun prepare(const std::string& path) {
    ProgramRun run{path};
    Stopwatch watch;
    std::filesystem::path spec_path;
    try {
      spec_path = find_language(arguments_, path);
    } catch (const spec::Refusal& refusal) {
      if (arguments_.has("--lang")) {
        throw;
      }
      run.refuse(refusal.diagnostic());
      return run;
    }
    std::unique_ptr<library::Language>& language = languages_[spec_path];
    if (!language) {
      language = load_spec(spec_path);
    }
    run.language = language.get();
    run.measures.loading = watch.lap();
    return run;
  }

  void execute(ProgramRun& run) {
    if (is_live()) {
      print_heading(run);
    }
    if (run.language == nullptr) {
      return;
    }
    const engine::Limits limits = limits_of(arguments_, jobs_);
    try {
      Stopwatch watch;
      const spec::SourcePtr source = spec::read_source(run.path);
      const spec::Term program = run.language->parse(source, run.diagnostics);
      run.measures.parsing = watch.lap();
      run.status = status_of(run.diagnostics);
      if (program) {
        rewrite(run, {program, {source, {}}}, limits);
      }
    } catch (const spec::Refusal& refusal) {
      run.refuse(refusal.diagnostic());
    }
  }

  void rewrite(ProgramRun& run, const Input& program, const engine::Limits& limits) {
    const InterruptScope interrupt;
    LiveOutput live;
    engine::Settings settings;
    settings.limits = limits;
    settings.limits.interrupt = interrupt.flag();
    settings.count_rewrites = arguments_.has("--stats");
    settings.environment.write = is_live() ? live.sink() : capture(run.output, limits);
    settings.environment.read = input_.reader(settings.limits);
    library::EngineOptions engine = engine_;
    if (arguments_.has("--profile")) {
      engine.observer = run.profile.emplace(run.language->spec()).observer();
    }
    Stopwatch watch;
    const engine::Outcome outcome =
        library::run_program(*run.language, program.term, settings, engine);
    run.measures.running = watch.lap();
    run.measures.add(outcome.statistics);
    run.stop = outcome.stop;
    run.status = status_of(outcome.stop);
    if (outcome.stop != engine::Stop::normal_form) {
      run.diagnostics.add(
          library::describe_failure(*run.language, outcome, program.location, limits));
    }
  }

  void print_heading(const ProgramRun& run) const {
    if (paths_.size() > 1) {
      print(fmt::format("==> {} <==\n", run.path));
    }
  }

  void show(const ProgramRun& run) const {
    if (!is_live()) {
      print_heading(run);
      print(run.output);
    }
    report(run.diagnostics);
    if (run.profile) {
      say(run.profile->text());
    }
    if (arguments_.has("--stats")) {
      say(to_text(run.measures));
    }
    flush_output();
  }

  void show_as_json(const ProgramRun& run) const {
    Json json = Json::object({{"program", run.path},
                              {"status", static_cast<int>(run.status)},
                              {"stop", run.stop ? library::stop_name(*run.stop) : "refused"}});
    json.set("output", run.output).set("diagnostics", to_json(run.diagnostics));
    if (run.profile) {
      json.set("profile", run.profile->json());
    }
    if (arguments_.has("--stats")) {
      json.set("statistics", to_json(run.measures));
    }
    print_json(json);
    flush_output();
  }

  const Arguments& arguments_;
  std::vector<std::string> paths_;
  std::size_t jobs_;
  library::EngineOptions engine_;
  StandardInput input_;
  std::map<std::filesystem::path, std::unique_ptr<library::Language>> languages_;
};

} // namespace

Command run_command() {
  const std::vector<Option> own{
      {"PROGRAM", "", "a program's file, or - for standard input", true, true},
      lang_option(),
      {"-j,--jobs", "N", "run N programs at once; 0 for one on each core"},
      {"--profile", "", "count the rewrites of each axiom, on the reference rewriter"},
      stats_option(),
      {"--json", "", "print one line of JSON for each program"},
  };
  return {"run",
          "Run programs through their language's spec",
          joined({own, engine_options(), limit_options()}),
          {"imi run pl0/examples/primes.pl0", "imi run --lang Tiny/Tiny.imi Tiny/example.tiny",
           "imi run --jobs 4 --timeout 5 --json handed-in/*.pl0 < input.txt"},
          [](const Arguments& arguments) { return Batch(arguments).run(); }};
}

} // namespace imi::tool
