#include "tools/imi/command_line.hpp"

#include "tools/imi/console.hpp"
#include "tools/imi/help.hpp"
#include "tools/imi/interrupt.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <system_error>

namespace imi::tool {

namespace {

CLI::Option* declare_option(CLI::App& parser, const Option& option) {
  if (option.is_flag()) {
    return parser.add_flag(option.name);
  }
  CLI::Option* declared = parser.add_option(option.name)->expected(1);
  if (option.is_operand()) {
    return option.repeats ? declared->expected(1, -1)->allow_extra_args() : declared;
  }
  return option.repeats ? declared->take_all() : declared->take_last();
}

void check_values(const Command& command, const Option& option,
                  const std::vector<std::string>& values) {
  if (values.empty() && option.required) {
    refuse_usage(command, fmt::format("{} is missing", option.key()));
  }
  for (const std::string& value : values) {
    if (option.is_flag() && value != "true") { // What CLI11 gives a flag on its own.
      refuse_usage(command, fmt::format("{} takes no value", option.key()));
    }
    if (!option.choices.empty() && std::ranges::count(option.choices, value) == 0) {
      refuse_usage(command, fmt::format("{} takes one of {}, not '{}'", option.key(),
                                        fmt::join(option.choices, ", "), value));
    }
  }
}

void refuse_extra_word(const Command& command, const std::string& word) {
  if (!word.starts_with('-') || word == "-") {
    refuse_usage(command, fmt::format("one argument too many: '{}'", word));
  }
  std::vector<std::string> names;
  names.reserve(command.options.size());
  for (const Option& option : command.options) {
    names.push_back(option.key());
  }
  refuse_usage(command, fmt::format("there is no option {}{}", word, did_you_mean(word, names)));
}

Status parse_and_run(const Command& command, int argc, const char* const* argv) {
  CLI::App parser;
  parser.allow_extras();
  std::vector<CLI::Option*> declared;
  declared.reserve(command.options.size());
  for (const Option& option : command.options) {
    declared.push_back(declare_option(parser, option));
  }
  try {
    parser.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    print(help_text(command));
    return Status::done;
  } catch (const CLI::ArgumentMismatch&) {
    refuse_usage(command, fmt::format("{} needs a value", argv[argc - 1]));
  } catch (const CLI::ParseError& error) {
    refuse_usage(command, error.what());
  }
  for (const std::string& word : parser.remaining()) {
    if (word != "--") {
      refuse_extra_word(command, word);
    }
  }
  std::map<std::string, std::vector<std::string>> values;
  for (std::size_t index = 0; index < declared.size(); ++index) {
    const Option& option = command.options[index];
    const std::vector<std::string>& given = declared[index]->results();
    check_values(command, option, given);
    if (!given.empty()) {
      values[option.key()] = option.is_flag() ? std::vector<std::string>(1) : given;
    }
  }
  return command.run(Arguments(std::move(values)));
}

Status dispatch(int argc, const char* const* argv) {
  if (argc < 2) {
    say(help_text(all_commands()));
    return Status::bad_input;
  }
  const std::string word = argv[1];
  if (word == "--version" || word == "--help" || word == "-h") {
    print(word == "--version" ? "imi " IMI_VERSION "\n" : help_text(all_commands()));
    return Status::done;
  }
  return parse_and_run(command_named(word), argc - 1, argv + 1);
}

/// Gives what `action` gives, or reports what it throws.
Status reporting_failures(const std::function<Status()>& action) {
  try {
    return action();
  } catch (const Exit& exit) {
    return exit.status;
  } catch (const spec::Refusal& refusal) {
    return report(refusal.diagnostic());
  } catch (const std::bad_alloc&) {
    say("imi: error: out of memory\n");
    return Status::limit;
  } catch (const std::filesystem::filesystem_error& error) {
    say(fmt::format("{}: error: {}\n", error.path1().string(), error.code().message()));
    return Status::bad_input;
  } catch (const std::system_error& error) {
    say(fmt::format("imi: error: the system refused: {}\n", error.code().message()));
    return Status::limit;
  } catch (const std::exception& error) {
    say(fmt::format("imi: error: this is a fault in imi itself: {}\n", error.what()));
    return Status::failed;
  }
}

} // namespace

Status run_command_line(int argc, const char* const* argv) {
  install_signal_handlers();
  const Status status = reporting_failures([&] { return dispatch(argc, argv); });
  return reporting_failures([&] {
    flush_output();
    return status;
  });
}

} // namespace imi::tool
