#include "tests/support/process.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <stdexcept>

namespace imi::testing {

namespace fs = std::filesystem;

Finished run_imi(const std::vector<std::string>& arguments, std::string_view input) {
  std::string script = "imi";
  for (const std::string& argument : arguments) {
    script += " " + shell_word(argument);
  }
  return run_shell(script, input);
}

Finished run_shell(const std::string& script, std::string_view input) {
  const TemporaryFolder folder;
  const std::string line = fmt::format(
      "cd {} && PATH={}:\"$PATH\" bash {} <{} >{} 2>{}", shell_word(IMI_SOURCE_DIR),
      shell_word(IMI_BINARY_DIR), shell_word(folder.write("script", script)),
      shell_word(folder.write("in", input)), shell_word((folder.path() / "out").string()),
      shell_word((folder.path() / "err").string()));
  const int result = std::system(line.c_str());
  return {WIFEXITED(result) ? WEXITSTATUS(result) : 128 + WTERMSIG(result),
          read_file(folder.path() / "out"), read_file(folder.path() / "err")};
}

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char character : text) {
    word += character == '\'' ? std::string(R"('\'')") : std::string(1, character);
  }
  return word + "'";
}

bool is_installed(const std::string& program) {
  return run_shell("command -v " + shell_word(program)).status == 0;
}

std::string read_file(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw std::runtime_error("cannot read " + path.string());
  }
  return {std::istreambuf_iterator<char>(file), {}};
}

TemporaryFolder::TemporaryFolder() {
  std::string name = (fs::temp_directory_path() / "imi-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot make a folder like " + name);
  }
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TemporaryFolder::write(const fs::path& name, std::string_view content) const {
  const fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << content;
  return file.string();
}

} // namespace imi::testing
