#include "tools/imi/repl/session.hpp"

#include "spec/characters.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/help.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/repl/lookup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace imi::tool::repl {
namespace {

std::string trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return std::string(text.substr(0, text.find_last_not_of(blanks) + 1));
}

} // namespace

std::span<const Session::Directive> Session::directives() {
  // A prefix picks the first that fits, so the more common of two comes first.
  static constexpr std::array<Directive, 18> all{{
      {":run", "PROGRAM", When::idle, &Session::run_text, "run a program, given as text"},
      {":file", "PATH", When::idle, &Session::run_file, "run the program in a file"},
      {":parse", "PROGRAM", When::always, &Session::parse, "print a program's syntax term"},
      {":step", "[LINE]", When::always, &Session::step,
       "pause at the first step of a term, :run or :file; when paused, take one step"},
      {":next", "", When::paused, &Session::next, "go to the next step that is no deeper"},
      {":continue", "", When::paused, &Session::resume, "go on to a breakpoint or the end"},
      {":variables", "", When::paused, &Session::show_variables, "show the axiom's variables"},
      {":abort", "", When::paused, &Session::abort, "give up the run"},
      {":break", "[OPERATION]", When::always, &Session::set_breakpoint,
       "pause at an operation; alone, list the breakpoints"},
      {":unbreak", "[OPERATION]", When::always, &Session::clear_breakpoint,
       "remove a breakpoint; alone, all of them"},
      {":show", "NAME", When::always, &Session::show,
       "show a sort's constructors, an operation's axioms, or one axiom"},
      {":sort", "TERM", When::always, &Session::show_sort, "print a term's sort"},
      {":check", "[QUESTION]", When::idle, &Session::check, "check the spec's file"},
      {":test", "", When::idle, &Session::test, "run the tests of the spec's file"},
      {":reload", "", When::idle, &Session::reload, "read the spec again"},
      {":load", "SPEC", When::idle, &Session::load, "change to another spec"},
      {":help", "", When::always, &Session::help, "print this list"},
      {":quit", "", When::always, &Session::quit, "leave; so does Ctrl-D"},
  }};
  return all;
}

const Session::Directive& Session::directive_named(const std::string& word) {
  std::vector<std::string> names;
  for (const Directive& directive : directives()) {
    if (word.size() > 1 && directive.name.starts_with(word)) {
      return directive;
    }
    names.emplace_back(directive.name);
  }
  const std::string hint = did_you_mean(word, names);
  library::refuse(
      fmt::format("there is no command {}{}", word, hint.empty() ? "; :help lists them" : hint));
}

Session::Session(const Arguments& arguments)
    : arguments_(arguments), engine_(engine_of(arguments)),
      reader_(make_line_reader([this](std::string_view line) { return complete(line); })) {
  limits_of(arguments); // A bad value is refused now, not at each line.
  load(arguments.all("SPEC").front());
}

Status Session::run() {
  read_lines();
  return worst_;
}

void Session::read_lines() {
  while (wish_ == Wish::read) {
    flush_output();
    interrupt_.reset();
    const Line line = read_continued_line();
    interrupt_.reset(); // A Ctrl-C from before the line was entered is not meant for its run.
    if (line.kind == Line::Kind::abandoned) {
      wish_ = paused_at_ != nullptr ? Wish::abort : Wish::read;
    } else if (line.kind == Line::Kind::end_of_input) {
      wish_ = Wish::quit;
    } else {
      try {
        carry_out(trimmed(line.text));
      } catch (const BadInput& bad) {
        note_status(bad.status);
      } catch (const spec::Refusal& refusal) {
        note_status(report(refusal.diagnostic()));
      }
    }
    if (paused_at_ == nullptr) {
      debugger_.run_freely();
    }
  }
}

Line Session::read_continued_line() {
  const std::string& name = language_->spec().name;
  Line line =
      reader_->read(paused_at_ != nullptr ? "paused> " : (name.empty() ? "imi" : name) + "> ");
  while (line.text.ends_with('\\')) {
    Line next = reader_->read("... ");
    if (next.kind == Line::Kind::abandoned) {
      return next;
    }
    line.text.back() = '\n';
    line.text += next.text;
  }
  return line;
}

void Session::carry_out(const std::string& line) {
  if (line.empty() && paused_at_ != nullptr) {
    step("");
  }
  if (line.empty() || line.starts_with("--")) {
    return;
  }
  if (!line.starts_with(':')) {
    reduce(line);
    return;
  }
  const std::string word = line.substr(0, line.find_first_of(" \t\n"));
  const std::string operand = trimmed(line.substr(word.size()));
  const Directive& directive = directive_named(word);
  if (directive.when == When::idle && paused_at_ != nullptr) {
    library::refuse("a run is paused; :continue or :abort it first");
  }
  if (directive.when == When::paused && paused_at_ == nullptr) {
    library::refuse("no run is paused; :step and :break pause one");
  }
  if (!directive.operand.starts_with('[') && operand.empty() != directive.operand.empty()) {
    library::refuse(trimmed(fmt::format("write it as {} {}", directive.name, directive.operand)));
  }
  (this->*directive.action)(operand);
}

Completions Session::complete(std::string_view line) const {
  const std::string_view typed = line.substr(line.find_last_of(" \t(),[]+*/=<>\"") + 1);
  std::vector<std::string> names;
  if (typed.starts_with(':')) {
    for (const Directive& directive : directives()) {
      names.push_back(std::string(directive.name) + " ");
    }
  } else {
    names = declared_names(language_->spec());
  }
  std::erase_if(names, [&](const std::string& name) { return !name.starts_with(typed); });
  return {typed.size(), std::move(names)};
}

void Session::parse(const std::string& text) {
  print(spec::to_text(language_->spec().signature, parse_text(text).term) + "\n");
}

void Session::show_sort(const std::string& text) {
  const spec::Signature& signature = language_->spec().signature;
  print(signature.sort(spec::sort_of(signature, load_term(*language_, text).term)).name + "\n");
}

void Session::show(const std::string& name) {
  print(describe(language_->spec(), spec::normalise_name(name)));
}

void Session::check(const std::string& question) {
  std::map<std::string, std::vector<std::string>> values{{"SPEC", {spec_name_}}};
  const Command command = command_named("check");
  if (!question.empty()) {
    const auto only = std::find_if(command.options.begin(), command.options.end(),
                                   [](const Option& option) { return option.key() == "--only"; });
    if (std::count(only->choices.begin(), only->choices.end(), question) == 0) {
      library::refuse(fmt::format("the questions are {}", fmt::join(only->choices, ", ")));
    }
    values["--only"] = {question};
  }
  note_status(command.run(Arguments(std::move(values))));
}

void Session::test(const std::string& /*operand*/) {
  note_status(command_named("test").run(Arguments({{"SPEC", {spec_name_}}})));
}

void Session::load(const std::string& name_or_path) {
  if (name_or_path == "-") {
    library::refuse("the REPL reads its lines from standard input, so the spec must be a file");
  }
  language_ = load_spec(name_or_path);
  spec_name_ = name_or_path;
}

void Session::reload(const std::string& /*operand*/) {
  language_ = load_spec(spec_name_);
  print(fmt::format("read {} again\n", language_->source()->name()));
}

void Session::help(const std::string& /*operand*/) {
  constexpr std::string_view row = "  {:<22}{}\n";
  print(fmt::format(row, "TERM", "print its normal form"));
  for (const Directive& directive : directives()) {
    print(
        fmt::format(row, fmt::format("{} {}", directive.name, directive.operand), directive.help));
  }
  print("A command may be shortened. A line that ends in \\ goes on. Ctrl-C stops a run.\n");
}

void Session::quit(const std::string& /*operand*/) {
  wish_ = Wish::quit;
}

} // namespace imi::tool::repl
