#include "library/bundled.hpp"
#include "library/standalone/standalone.hpp"

#include <fmt/format.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <sstream>

namespace imi::library {
namespace {

class BuildFolder {
public:
  BuildFolder() : path_((std::filesystem::temp_directory_path() / "imi-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) {
      refuse(fmt::format("cannot make the folder {}: {}", path_, std::strerror(errno)));
    }
  }
  BuildFolder(const BuildFolder&) = delete;
  BuildFolder& operator=(const BuildFolder&) = delete;
  ~BuildFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] std::string file(std::string_view name) const {
    return fmt::format("{}/{}", path_, name);
  }

private:
  std::string path_;
};

std::string bytes_of(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

void append_words(std::vector<std::string>& command, const std::string& text) {
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    command.push_back(word);
  }
}

std::vector<std::string> compiler_command(const std::string& source,
                                          const std::string& executable) {
  std::vector<std::string> command;
  const char* chosen = std::getenv("CC");
  append_words(command, chosen != nullptr ? chosen : "");
  if (command.empty()) {
    command.emplace_back("cc");
  }
  command.insert(command.end(), {"-O2", "-w", "-s", source, "-o", executable});
  for (const std::string_view layer : {"library", "engine", "frontend", "spec"}) {
    const std::string archive = fmt::format("lib/imi/libimi-{}.a", layer);
    const std::optional<std::filesystem::path> path = installed_path(archive);
    if (!path) {
      refuse(fmt::format("imi's run time is not installed with it: {} is missing", archive));
    }
    command.push_back(path->string());
  }
  append_words(command, "-lasmjit -lfmt -lgmp -lutf8proc -lstdc++ -lm -ldl -pthread");
  if (const std::string_view sanitizers = IMI_SANITIZERS; !sanitizers.empty()) {
    command.push_back(fmt::format("-fsanitize={}", sanitizers));
  }
  return command;
}

/// Whether it succeeded. What it says goes to the file `log`.
bool run_compiler(std::vector<std::string> command, const std::string& log) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) {
    arguments.push_back(word.data());
  }
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log.c_str(), O_WRONLY | O_CREAT,
                                   S_IRWXU);
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    refuse(fmt::format("cannot start the C compiler {}: {}; install one, or name one in CC",
                       command[0], std::strerror(failure)));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0;
}

} // namespace

std::string build_executable(const std::string& source) {
  constexpr std::size_t longest_log = 2000;
  const BuildFolder folder;
  if (!(std::ofstream(folder.file("program.c"), std::ios::binary) << source << std::flush)) {
    refuse(fmt::format("cannot write {}", folder.file("program.c")));
  }
  if (!run_compiler(compiler_command(folder.file("program.c"), folder.file("program")),
                    folder.file("log"))) {
    throw spec::Refusal({.location = {},
                         .message = "the C compiler failed",
                         .notes = {{{}, bytes_of(folder.file("log")).substr(0, longest_log)}}});
  }
  return bytes_of(folder.file("program"));
}

} // namespace imi::library
