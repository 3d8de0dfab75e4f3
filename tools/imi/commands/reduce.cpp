#include "library/failure.hpp"
#include "tools/imi/captured_text.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/interrupt.hpp"
#include "tools/imi/measures.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/program_io.hpp"

#include <algorithm>

namespace imi::tool {

namespace {

/// Reduces terms one after another, on one rewriter.
class Reducer {
public:
  Reducer(const Arguments& arguments, const library::Language& language, engine::Limits limits)
      : language_(language), limits_(limits), as_json_(arguments.has("--json")),
        with_statistics_(arguments.has("--stats")) {
    limits_.interrupt = interrupt_.flag();
    engine::Settings settings;
    settings.limits = limits_;
    settings.count_rewrites = with_statistics_;
    settings.environment.write = as_json_ ? capture(written_, limits_) : live_.sink();
    settings.environment.read = input_.reader(limits_);
    rewriter_ = library::make_rewriter(language, std::move(settings), engine_of(arguments));
  }

  engine::Outcome reduce(const Input& input) {
    return as_json_ ? reduce_to_json(input) : reduce_to_text(input);
  }

private:
  engine::Outcome reduce_to_text(const Input& input) {
    bool has_begun = false;
    engine::Outcome outcome = rewriter_->print_normal_form(input.term, [&](std::string_view piece) {
      has_begun = true;
      printer_.add(piece);
    });
    printer_.add(has_begun ? "\n" : "");
    printer_.finish();
    flush_output();
    if (outcome.stop != engine::Stop::normal_form) {
      report(library::describe_failure(language_, outcome, input.location, limits_));
    }
    return outcome;
  }

  engine::Outcome reduce_to_json(const Input& input) {
    written_.clear();
    std::string text;
    Stopwatch watch;
    engine::Outcome outcome = rewriter_->print_normal_form(input.term, capture(text, limits_));
    const Measures measures{.running = watch.lap(), .engine = outcome.statistics};
    const bool is_done = outcome.stop == engine::Stop::normal_form;
    spec::Diagnostics diagnostics;
    if (!is_done) {
      diagnostics.add(library::describe_failure(language_, outcome, input.location, limits_));
    }
    Json json = Json::object({{"status", static_cast<int>(status_of(outcome.stop))},
                              {"stop", library::stop_name(outcome.stop)}});
    json.set("normal_form", is_done ? Json(text) : Json()).set("output", written_);
    json.set("diagnostics", to_json(diagnostics));
    if (with_statistics_) {
      json.set("statistics", to_json(measures));
    }
    print_json(json);
    flush_output();
    return outcome;
  }

  const library::Language& language_;
  engine::Limits limits_;
  bool as_json_;
  bool with_statistics_;
  InterruptScope interrupt_;
  StandardInput input_;
  LiveOutput live_;
  BlockPrinter printer_;
  std::string written_;
  std::unique_ptr<engine::Rewriter> rewriter_;
};

Status reduce_terms(const Arguments& arguments) {
  const engine::Limits limits = limits_of(arguments);
  Stopwatch watch;
  Measures measures;
  const auto language = load_spec(arguments.all("SPEC").front());
  measures.loading = watch.lap();
  const std::vector<Input> terms = load_terms(*language, arguments.all("TERM"));
  measures.parsing = watch.lap();

  Status status = Status::done;
  Reducer reducer(arguments, *language, limits);
  for (const Input& term : terms) {
    const engine::Outcome outcome = reducer.reduce(term);
    measures.add(outcome.statistics);
    status = std::max(status, status_of(outcome.stop));
    if (outcome.stop == engine::Stop::time_limit || outcome.stop == engine::Stop::interrupted) {
      break;
    }
  }
  measures.running = watch.lap();
  if (arguments.has("--stats") && !arguments.has("--json")) {
    say(to_text(measures));
  }
  return status;
}

} // namespace

Command reduce_command() {
  const std::vector<Option> own{
      spec_operand(),
      {"TERM", "", "a term in the spec's notation; by default, the spec's own", false, true},
      stats_option(),
      {"--json", "", "print one line of JSON for each term"},
  };
  return {"reduce",
          "Print the normal forms of terms",
          joined({own, engine_options(), limit_options()}),
          {"imi reduce petit 'C[[ x := suc 0 ]]'", "imi reduce --stats factorial.rec"},
          reduce_terms};
}

} // namespace imi::tool
