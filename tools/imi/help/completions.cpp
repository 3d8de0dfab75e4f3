#include "library/bundled.hpp"
#include "tools/imi/help/formats.hpp"

#include <fmt/format.h>

namespace imi::tool {

namespace {

constexpr std::string_view bash_script = R"(# Completion of imi's commands and options, for bash.
_imi() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} words= options=
  case ${{COMP_WORDS[1]}} in
{}  esac
  if ((COMP_CWORD == 1)); then
    words='{} --help --version'
  elif [[ $word == -* ]]; then
    words="$options --help"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _imi imi
)";

constexpr std::string_view zsh_script = R"(#compdef imi
if ((CURRENT == 2)); then
  local -a commands=(
{}  )
  _describe command commands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)";

/// `-o` and `--output`
std::vector<std::string> spellings_of(const Option& option) {
  const std::size_t comma = option.name.find(',');
  return comma == std::string::npos ? std::vector{option.name}
                                    : std::vector{option.name.substr(0, comma), option.key()};
}

std::vector<std::string> values_of(const Option& option) {
  std::vector<std::string> values = option.choices;
  if (option.name == "--lang") {
    for (const library::BundledSpec& bundled : library::bundled_specs()) {
      if (bundled.is_language) {
        values.push_back(bundled.path.stem().string());
      }
    }
  }
  return values;
}

/// For use between single quotes, where zsh's completion gives brackets and colons a meaning.
std::string zsh_escaped(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '\'') {
      escaped += R"('\'')";
      continue;
    }
    if (std::string_view("[]:\\").find(character) != std::string_view::npos) {
      escaped += '\\';
    }
    escaped += character;
  }
  return escaped;
}

std::string zsh_action(const Option& option) {
  const std::vector<std::string> values = values_of(option);
  if (!option.choices.empty()) {
    return fmt::format("({})", fmt::join(values, " "));
  }
  return values.empty() ? "_files" : fmt::format("{{compadd {}; _files}}", fmt::join(values, " "));
}

std::string zsh_case(const Command& command) {
  std::string text =
      fmt::format("{})\n  _arguments '--help[show help]' '*:file:_files'", command.name);
  for (const Option& option : command.options) {
    if (option.is_operand()) {
      continue;
    }
    const std::string value =
        option.is_flag() ? ""
                         : fmt::format(":{}:{}", zsh_escaped(option.value), zsh_action(option));
    for (const std::string& spelling : spellings_of(option)) {
      text += fmt::format(" \\\n    '{}{}[{}]{}'", option.repeats ? "*" : "", spelling,
                          zsh_escaped(option.help), value);
    }
  }
  return text + "\n  ;;\n";
}

std::string bash_case(const Command& command) {
  std::vector<std::string> options;
  std::string values_after;
  for (const Option& option : command.options) {
    if (option.is_operand()) {
      continue;
    }
    options.push_back(option.key());
    if (const std::vector<std::string> values = values_of(option); !values.empty()) {
      values_after += fmt::format("    [[ $before == {} ]] && words='{}'\n", option.key(),
                                  fmt::join(values, " "));
    }
  }
  return fmt::format("  {})\n    options='{}'\n{}    ;;\n", command.name, fmt::join(options, " "),
                     values_after);
}

} // namespace

std::string bash_completion(const std::vector<Command>& commands) {
  std::string cases;
  std::vector<std::string> names;
  for (const Command& command : commands) {
    cases += bash_case(command);
    names.push_back(command.name);
  }
  return fmt::format(bash_script, cases, fmt::join(names, " "));
}

std::string zsh_completion(const std::vector<Command>& commands) {
  std::string cases;
  std::string names;
  for (const Command& command : commands) {
    cases += zsh_case(command);
    names += fmt::format("    '{}:{}'\n", command.name, zsh_escaped(command.summary));
  }
  return fmt::format(zsh_script, names, cases);
}

} // namespace imi::tool
