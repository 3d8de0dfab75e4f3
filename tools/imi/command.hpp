#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace imi::tool {

enum class Status : int { done = 0, failed = 1, bad_input = 2, limit = 3 };

/// Thrown to end a command whose failure has been reported.
struct Exit {
  Status status;
};

struct Option {
  std::string name;  ///< `--lang`, `-o,--output`, or an operand such as `PROGRAM`.
  std::string value; ///< What the help calls its value; empty for a flag or an operand.
  std::string help;
  bool required = false;
  bool repeats = false;
  std::vector<std::string> choices{};

  [[nodiscard]] bool is_operand() const { return !name.starts_with('-'); }
  [[nodiscard]] bool is_flag() const { return !is_operand() && value.empty(); }
  /// What Arguments knows it by: `--lang`, `--output` or `PROGRAM`.
  [[nodiscard]] std::string key() const { return name.substr(name.find(',') + 1); }
};

/// What the user gave, by the option's key. A flag has one empty value.
class Arguments {
public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> values)
      : values_(std::move(values)) {}

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>{};
  }
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const {
    return has(name) ? std::optional(values_.at(name).back()) : std::nullopt;
  }

private:
  std::map<std::string, std::vector<std::string>> values_;
};

/// A command as data: the parser, the help, the man page and the completions all come from it.
/// commands/NAME.cpp defines `Command NAME_command()`, and the build lists them.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::vector<std::string> examples;
  std::function<Status(const Arguments&)> run;
};

std::vector<Command> all_commands();

} // namespace imi::tool
