#pragma once

#include "library/running.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/interrupt.hpp"
#include "tools/imi/repl/debugger.hpp"
#include "tools/imi/repl/line_reader.hpp"

#include <span>

namespace imi::tool::repl {

/// Reads lines and carries them out. While a run is paused, the same loop runs inside it.
class Session {
public:
  explicit Session(const Arguments& arguments);

  /// Gives the worst status of any line.
  Status run();

private:
  enum class When : std::uint8_t { always, idle, paused };
  struct Directive {
    std::string_view name;
    std::string_view operand; ///< In brackets if it may be left out.
    When when;
    void (Session::*action)(const std::string& operand);
    std::string_view help;
  };
  static std::span<const Directive> directives();
  static const Directive& directive_named(const std::string& word);

  /// Until the session ends, or a paused run is told to go on.
  void read_lines();
  Line read_continued_line();
  void carry_out(const std::string& line);
  [[nodiscard]] Completions complete(std::string_view line) const;

  // The directives. Those that rewrite are in rewriting.cpp.
  void run_text(const std::string& text);
  void run_file(const std::string& path);
  void step(const std::string& line);
  void next(const std::string&);
  void resume(const std::string&);
  void abort(const std::string&);
  void show_variables(const std::string&);
  void set_breakpoint(const std::string& name);
  void clear_breakpoint(const std::string& name);
  void parse(const std::string& text);
  void show_sort(const std::string& text);
  void show(const std::string& name);
  void check(const std::string& question);
  void test(const std::string&);
  void load(const std::string& name_or_path);
  void reload(const std::string&);
  void help(const std::string&);
  void quit(const std::string&);

  using Rewrite =
      std::function<engine::Outcome(const engine::Settings&, const library::EngineOptions&)>;
  void reduce(const std::string& text);
  void run_program(const Input& program);
  void rewrite(const Input& input, const Rewrite& action);
  void pause(std::uint64_t number, const engine::Step& step, const Input& input);
  [[nodiscard]] Input parse_text(const std::string& text) const;
  std::function<std::optional<char>()> input_reader();

  void note_status(Status status) { worst_ = std::max(worst_, status); }

  const Arguments& arguments_;
  library::EngineOptions engine_;
  std::string spec_name_;
  std::unique_ptr<library::Language> language_;
  InterruptScope interrupt_;
  std::unique_ptr<LineReader> reader_;
  Debugger debugger_;
  const engine::Step* paused_at_ = nullptr;
  enum class Wish : std::uint8_t { read, resume, abort, quit } wish_ = Wish::read;
  Status worst_ = Status::done;
};

} // namespace imi::tool::repl
