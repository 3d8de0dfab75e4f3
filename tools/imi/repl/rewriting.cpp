// The part of a session that rewrites, pauses and goes on.

#include "library/failure.hpp"
#include "spec/characters.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/help.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/program_io.hpp"
#include "tools/imi/repl/lookup.hpp"
#include "tools/imi/repl/session.hpp"
#include "tools/imi/trace/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace imi::tool::repl {
namespace {

/// Thrown through the rewriter to give up a paused run.
struct Abandoned {};

} // namespace

Input Session::parse_text(const std::string& text) const {
  spec::Diagnostics diagnostics;
  const spec::SourcePtr source = spec::decode_source("<program>", text);
  Input input{language_->parse(source, diagnostics), {source, {}}};
  if (const Status status = report(diagnostics); status != Status::done) {
    throw BadInput{{status}};
  }
  return input;
}

void Session::reduce(const std::string& text) {
  const Input input = load_term(*language_, text);
  rewrite(input, [&](const engine::Settings& settings, const library::EngineOptions& options) {
    BlockPrinter printer;
    bool has_begun = false;
    engine::Outcome outcome = library::make_rewriter(*language_, settings, options)
                                  ->print_normal_form(input.term, [&](std::string_view piece) {
                                    has_begun = true;
                                    printer.add(piece);
                                  });
    printer.add(has_begun ? "\n" : "");
    printer.finish();
    return outcome;
  });
}

void Session::run_text(const std::string& text) {
  run_program(parse_text(text));
}

void Session::run_file(const std::string& path) {
  run_program(load_program(*language_, path));
}

void Session::run_program(const Input& program) {
  rewrite(program, [&](const engine::Settings& settings, const library::EngineOptions& options) {
    return library::run_program(*language_, program.term, settings, options);
  });
}

void Session::rewrite(const Input& input, const Rewrite& action) {
  LiveOutput output;
  engine::Settings settings;
  settings.limits = limits_of(arguments_);
  settings.limits.interrupt = interrupt_.flag();
  settings.environment.write = output.sink();
  settings.environment.read = input_reader();

  library::EngineOptions options = engine_;
  std::uint64_t count = 0;
  // A term that is typed during a pause does not pause itself.
  if (debugger_.may_pause() && paused_at_ == nullptr) {
    options.observer = [&](const engine::Step& step) {
      ++count;
      if (debugger_.pauses_at(language_->spec(), step)) {
        pause(count, step, input);
      }
    };
  }
  try {
    const engine::Outcome outcome = action(settings, options);
    if (outcome.stop != engine::Stop::normal_form) {
      report(library::describe_failure(*language_, outcome, input.location, settings.limits));
    }
    note_status(status_of(outcome.stop));
  } catch (const Abandoned&) {
    print("the run was given up\n");
  }
}

/// A program's input is typed a line at a time, when the program asks for it.
std::function<std::optional<char>()> Session::input_reader() {
  return [this, unread = std::make_shared<std::string>()]() -> std::optional<char> {
    if (unread->empty()) {
      flush_output();
      const Line line = reader_->read("input> ");
      if (line.kind == Line::Kind::abandoned) {
        interrupt_.request();
      }
      if (line.kind == Line::Kind::end_of_input || interrupt_.flag()->load()) {
        return std::nullopt;
      }
      *unread = '\n' + std::string(line.text.rbegin(), line.text.rend());
    }
    const char byte = unread->back();
    unread->pop_back();
    return byte;
  };
}

void Session::pause(std::uint64_t number, const engine::Step& step, const Input& input) {
  print(step_text(language_->spec(), number, step, input.location.source, default_step_width));
  paused_at_ = &step;
  read_lines();
  paused_at_ = nullptr;
  const Wish wish = wish_;
  if (wish != Wish::quit) {
    wish_ = Wish::read;
  }
  if (wish != Wish::resume) {
    throw Abandoned{};
  }
}

void Session::step(const std::string& line) {
  if (line.empty() != (paused_at_ != nullptr)) {
    library::refuse(line.empty() ? "write it as :step TERM, or :step :run PROGRAM"
                                 : "a run is paused; :continue or :abort it first");
  }
  debugger_.pause_at_any_step();
  if (line.empty()) {
    wish_ = Wish::resume;
  } else if (line.starts_with(':') &&
             directive_named(line.substr(0, line.find(' '))).action == &Session::step) {
    library::refuse("one :step is enough");
  } else {
    carry_out(line);
  }
}

void Session::next(const std::string& /*operand*/) {
  debugger_.pause_no_deeper_than(paused_at_->depth);
  wish_ = Wish::resume;
}

void Session::resume(const std::string& /*operand*/) {
  debugger_.run_freely();
  wish_ = Wish::resume;
}

void Session::abort(const std::string& /*operand*/) {
  wish_ = Wish::abort;
}

void Session::show_variables(const std::string& /*operand*/) {
  constexpr std::size_t width = 2000;
  const spec::Spec& spec = language_->spec();
  const std::vector<spec::Variable>& variables = spec.axioms[paused_at_->axiom].variables;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    print(fmt::format("{} = {}\n", variables[i].name,
                      spec::to_brief_text(spec.signature, paused_at_->bindings[i], {}, width)));
  }
}

void Session::set_breakpoint(const std::string& name) {
  if (!name.empty()) {
    const std::vector<std::string> names = operation_names(language_->spec());
    const std::string operation = spec::normalise_name(name);
    if (!std::binary_search(names.begin(), names.end(), operation)) {
      library::refuse(
          fmt::format("the spec has no operation {}{}", name, did_you_mean(name, names)));
    }
    debugger_.breakpoints.insert(operation);
  }
  print(debugger_.breakpoints.empty()
            ? "there are no breakpoints\n"
            : fmt::format("runs pause at {}\n", fmt::join(debugger_.breakpoints, ", ")));
}

void Session::clear_breakpoint(const std::string& name) {
  if (name.empty()) {
    debugger_.breakpoints.clear();
  } else if (debugger_.breakpoints.erase(spec::normalise_name(name)) == 0) {
    library::refuse("there is no breakpoint at " + name);
  }
}

} // namespace imi::tool::repl
