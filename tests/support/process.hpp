#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace imi::testing {

struct Finished {
  int status = 0; ///< 128 and above after a signal.
  std::string out;
  std::string err;
};

/// Runs the imi command that was built, in the root of the source tree.
Finished run_imi(const std::vector<std::string>& arguments, std::string_view input = {});
/// Runs a bash script there, in which `imi` is that command.
Finished run_shell(const std::string& script, std::string_view input = {});
/// As one word of a script.
std::string shell_word(std::string_view text);
/// Whether a program is on the PATH.
bool is_installed(const std::string& program);

std::string read_file(const std::filesystem::path& path);

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// A new folder, which is removed with this object.
class TemporaryFolder {
public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Makes a file in it, and gives the file's path.
  std::string write(const std::filesystem::path& name, std::string_view content) const;

private:
  std::filesystem::path path_;
};

} // namespace imi::testing
