#include "library/failure.hpp"
#include "tools/imi/captured_text.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/interrupt.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/profile.hpp"
#include "tools/imi/program_io.hpp"
#include "tools/imi/trace/subject.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::tool {

namespace {

constexpr std::size_t default_trace_width = 200;
constexpr std::size_t max_trace_width = 10'000'000;

/// Prints the steps of one program or term, as text or as JSON Lines.
class Tracer {
public:
  Tracer(const Arguments& arguments, const TraceSubject& subject, const Input& input)
      : subject_(subject), input_(input), spec_(subject.language->spec()),
        filter_(spec_.signature, arguments), as_json_(arguments.has("--json")),
        width_(std::min(count_value(arguments, "--width").value_or(default_trace_width),
                        max_trace_width)) {}

  engine::Stop run(engine::Settings settings) {
    std::string output;
    settings.environment.write = as_json_ ? capture(output, settings.limits) : live_.sink();
    const engine::Outcome outcome =
        subject_.rewrite(input_, settings, [&](const engine::Step& step) {
          ++count_;
          if (filter_.admits(step)) {
            live_.write(as_json_ ? step_json(step).dump() + "\n" : step_text(step));
          }
        });
    spec::Diagnostics diagnostics;
    if (outcome.stop != engine::Stop::normal_form) {
      diagnostics.add(
          library::describe_failure(*subject_.language, outcome, input_.location, settings.limits));
    }
    if (as_json_) {
      print_json(Json::object({{"status", static_cast<int>(status_of(outcome.stop))},
                               {"stop", library::stop_name(outcome.stop)},
                               {"steps", count_},
                               {"output", output},
                               {"diagnostics", to_json(diagnostics)}}));
    } else {
      report(diagnostics);
    }
    return outcome.stop;
  }

private:
  [[nodiscard]] std::string brief(const spec::Term& term) const {
    return spec::to_brief_text(spec_.signature, term, {}, width_);
  }

  [[nodiscard]] spec::Location place_of(const engine::Step& step) const {
    return {step.place.known() ? input_.location.source : nullptr, step.place};
  }

  [[nodiscard]] std::string step_text(const engine::Step& step) const {
    const spec::Axiom& axiom = spec_.axioms[step.axiom];
    const std::string place = step.place.known() ? ", at " + line_text(place_of(step)) : "";
    return fmt::format("{}. {} ({}), depth {}{}\n     {}\n  -> {}\n", count_, axiom.name,
                       line_text(axiom.location), step.depth, place, brief(step.redex()),
                       brief(step.result(spec_)));
  }

  [[nodiscard]] Json step_json(const engine::Step& step) const {
    const spec::Axiom& axiom = spec_.axioms[step.axiom];
    return Json::object({{"step", count_},
                         {"depth", step.depth},
                         {"operation", spec_.signature.symbol(step.operation).name},
                         {"axiom", axiom.name},
                         {"location", to_json(axiom.location)},
                         {"place", to_json(place_of(step))},
                         {"redex", brief(step.redex())},
                         {"result", brief(step.result(spec_))}});
  }

  const TraceSubject& subject_;
  const Input& input_;
  const spec::Spec& spec_;
  StepFilter filter_;
  bool as_json_;
  std::size_t width_;
  std::uint64_t count_ = 0;
  LiveOutput live_;
};

Status trace_steps(const Arguments& arguments) {
  engine::Settings settings;
  settings.limits = limits_of(arguments);
  const TraceSubject subject = load_trace_subject(arguments);
  const InterruptScope interrupt;
  StandardInput standard_input;
  settings.limits.interrupt = interrupt.flag();
  settings.environment.read = standard_input.reader(settings.limits);
  Status status = Status::done;
  for (const Input& input : subject.inputs) {
    const engine::Stop stop = Tracer(arguments, subject, input).run(settings);
    status = std::max(status, status_of(stop));
    if (stop == engine::Stop::time_limit || stop == engine::Stop::interrupted) {
      break;
    }
  }
  return status;
}

} // namespace

Command trace_command() {
  const std::vector<Option> own{
      {"FILE", "", "a program; or a spec, to trace terms", true},
      {"TERM", "", "a term of that spec; by default, the spec's own", false, true},
      lang_option(),
      {"--operation", "NAME", "show only the steps of this operation; may be repeated", false,
       true},
      {"--depth", "N", "show only steps that at most N calls wait for"},
      {"--width", "N", "fold each term to about N characters; by default 200"},
      {"--json", "", "print one line of JSON for each step, and one for the end"},
  };
  return {"trace",
          "Show each rewrite of a program or a term",
          joined({own, limit_options()}),
          {"imi trace --operation iterate petit/examples/multiply.petit",
           "imi trace --json petit 'C[[ x := suc 0 ]]'"},
          trace_steps};
}

} // namespace imi::tool
