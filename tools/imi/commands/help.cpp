#include "tools/imi/help.hpp"

#include "tools/imi/console.hpp"
#include "tools/imi/help/formats.hpp"

namespace imi::tool {

namespace {

Status print_help(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.text("COMMAND");
  const std::vector<Command> commands = name ? std::vector{command_named(*name)} : all_commands();
  const std::string format = arguments.text("--format").value_or("text");
  if (format == "man") {
    print(man_page(commands));
  } else if (format == "bash") {
    print(bash_completion(commands));
  } else if (format == "zsh") {
    print(zsh_completion(commands));
  } else {
    print(name ? help_text(commands.front()) : help_text(commands));
  }
  return Status::done;
}

} // namespace

Command help_command() {
  return {"help",
          "Describe the commands: as text, as a manual page, or for a shell's completion",
          {{"COMMAND", "", "the one to describe"},
           {.name = "--format",
            .value = "FORMAT",
            .help = "text by default",
            .choices = {"text", "man", "bash", "zsh"}}},
          {"imi help run", "source <(imi help --format bash)"},
          print_help};
}

} // namespace imi::tool
