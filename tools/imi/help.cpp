#include "tools/imi/help.hpp"

#include "spec/diagnostic.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace imi::tool {

namespace {

std::string help_row(const std::string& left, const std::string& right, std::size_t width) {
  return left.size() > width ? fmt::format("  {}\n  {:{}}  {}\n", left, "", width, right)
                             : fmt::format("  {:{}}  {}\n", left, width, right);
}

} // namespace

std::string synopsis(const Command& command) {
  std::string text = "imi " + command.name;
  if (!std::ranges::all_of(command.options, &Option::is_operand)) {
    text += " [OPTION]...";
  }
  for (const Option& option : command.options) {
    if (option.required || option.is_operand()) {
      text += option.required ? " " + option_text(option) : " [" + option.name + "]";
      text += option.repeats ? "..." : "";
    }
  }
  return text;
}

std::string option_text(const Option& option) {
  std::string text = option.name;
  if (const std::size_t comma = text.find(','); comma != std::string::npos) {
    text.insert(comma + 1, " ");
  }
  if (option.value.empty()) {
    return text;
  }
  return option.choices.empty() ? text + " " + option.value
                                : fmt::format("{} {}", text, fmt::join(option.choices, "|"));
}

std::string help_text(const Command& command) {
  constexpr std::size_t option_width = 22;
  std::string text = fmt::format("{}\n\nUsage: {}\n\n", command.summary, synopsis(command));
  for (const Option& option : command.options) {
    text += help_row(option_text(option), option.help, option_width);
  }
  text += help_row("-h, --help", "show this help", option_width);
  return text + fmt::format("\nExamples:\n  {}\n", fmt::join(command.examples, "\n  "));
}

std::string help_text(const std::vector<Command>& commands) {
  constexpr std::size_t name_width = 8;
  std::string text = "imi turns an algebraic specification into a working language.\n\n"
                     "Usage: imi COMMAND [ARGUMENT]...\n\n";
  for (const Command& command : commands) {
    text += help_row(command.name, command.summary, name_width);
  }
  return text + "\n`imi COMMAND --help` gives options and examples, `imi --version` the version.\n";
}

Command command_named(const std::string& name) {
  std::vector<std::string> names;
  for (Command& command : all_commands()) {
    if (command.name == name) {
      return std::move(command);
    }
    names.push_back(command.name);
  }
  throw spec::Refusal(
      {.location = {},
       .message = fmt::format("there is no command '{}'{}", name, did_you_mean(name, names)),
       .notes = {{{}, fmt::format("the commands are {}", fmt::join(names, ", "))}}});
}

void refuse_usage(const Command& command, const std::string& message) {
  const std::string usage = fmt::format("usage: {}; --help says more", synopsis(command));
  throw spec::Refusal({.location = {}, .message = message, .notes = {{{}, usage}}});
}

std::string did_you_mean(std::string_view name, std::span<const std::string> candidates) {
  const std::optional<std::string> nearest = spec::nearest_name(name, candidates);
  return nearest ? fmt::format("; did you mean {}?", *nearest) : "";
}

} // namespace imi::tool
