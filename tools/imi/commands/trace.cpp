#include "library/failure.hpp"
#include "tools/imi/captured_text.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/interrupt.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/output_file.hpp"
#include "tools/imi/profile.hpp"
#include "tools/imi/program_io.hpp"
#include "tools/imi/trace/page.hpp"
#include "tools/imi/trace/subject.hpp"
#include "tools/imi/trace/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::tool {

namespace {

constexpr std::size_t max_trace_width = 10'000'000;

/// Prints the steps of one program or term, as text or as JSON Lines.
class Tracer {
public:
  Tracer(const Arguments& arguments, const TraceSubject& subject, const Input& input)
      : subject_(subject), input_(input), spec_(subject.language->spec()),
        filter_(spec_.signature, arguments), as_json_(arguments.has("--json")),
        width_(std::min(count_value(arguments, "--width").value_or(default_step_width),
                        max_trace_width)) {}

  engine::Stop run(engine::Settings settings) {
    std::string output;
    settings.environment.write = as_json_ ? capture(output, settings.limits) : live_.sink();
    const engine::Outcome outcome =
        subject_.rewrite(input_, settings, [&](const engine::Step& step) {
          ++count_;
          if (filter_.admits(step)) {
            live_.write(as_json_ ? step_json(step).dump() + "\n"
                                 : step_text(spec_, count_, step, input_.location.source, width_));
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

/// The run ends where the page is full, so that an endless program gets a page too.
Status trace_to_page(const Arguments& arguments, const TraceSubject& subject,
                     engine::Settings settings) {
  if (subject.inputs.size() != 1) {
    library::refuse("a page shows one run, so give one term");
  }
  const Input& input = subject.inputs.front();
  const spec::Spec& spec = subject.language->spec();
  const StepFilter filter(spec.signature, arguments);
  TracePage page(spec, subject.is_program ? input.location.source : nullptr);
  settings.environment.write = [&](std::string_view text) { page.add_output(text); };
  struct PageIsFull {};
  Status status = Status::done;
  std::uint64_t count = 0;
  try {
    const engine::Outcome outcome = subject.rewrite(input, settings, [&](const engine::Step& step) {
      ++count;
      if (filter.admits(step) && !page.add_step(count, step)) {
        throw PageIsFull{};
      }
    });
    status = status_of(outcome.stop);
    page.ending = fmt::format("The run ended after {} steps.", count);
    if (outcome.stop != engine::Stop::normal_form) {
      const spec::Diagnostic failure =
          library::describe_failure(*subject.language, outcome, input.location, settings.limits);
      report(failure);
      page.ending += "\n" + spec::render(failure);
    }
  } catch (const PageIsFull&) {
    page.cut = fmt::format("The page is full: the run was cut before step {}. "
                           "With --operation or --depth it reaches further.",
                           count);
    say("imi: note: " + page.cut + "\n");
  }
  write_file(arguments.text("--output").value_or("-"), page.html());
  return status;
}

Status trace_steps(const Arguments& arguments) {
  if (arguments.has("--html") && arguments.has("--json")) {
    library::refuse("give either --html or --json");
  }
  if (arguments.has("--output") && !arguments.has("--html")) {
    library::refuse("--output names the file for --html");
  }
  engine::Settings settings;
  settings.limits = limits_of(arguments);
  const TraceSubject subject = load_trace_subject(arguments);
  const InterruptScope interrupt;
  StandardInput standard_input;
  settings.limits.interrupt = interrupt.flag();
  settings.environment.read = standard_input.reader(settings.limits);
  if (arguments.has("--html")) {
    return trace_to_page(arguments, subject, settings);
  }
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
      {"--html", "", "write a web page that steps forward and back"},
      {"-o,--output", "FILE", "where the page goes; by default, standard output"},
  };
  return {"trace",
          "Show each rewrite of a program or a term",
          joined({own, limit_options()}),
          {"imi trace --operation iterate petit/examples/multiply.petit",
           "imi trace --html -o gcd.html pl0/examples/gcd.pl0",
           "imi trace --json petit 'C[[ x := suc 0 ]]'"},
          trace_steps};
}

} // namespace imi::tool
