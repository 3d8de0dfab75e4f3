#include "tools/imi/output_file.hpp"

#include "library/language.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/interrupt.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>

namespace imi::tool {

namespace fs = std::filesystem;

namespace {

std::error_code last_error() {
  return {errno, std::generic_category()};
}

std::error_code write_and_close(int file, std::string_view content) {
  if (file < 0) {
    return last_error();
  }
  std::error_code error;
  while (!content.empty() && !error) {
    const ssize_t written = write(file, content.data(), content.size());
    if (written >= 0) {
      content.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      error = last_error();
    }
  }
  return close(file) != 0 && !error ? last_error() : error;
}

std::error_code replace_file(const fs::path& path, std::string_view content,
                             fs::perms permissions) {
  const InterruptScope finish_first; // So that Ctrl-C leaves no draft behind.
  std::error_code error;
  const fs::path target = fs::weakly_canonical(path, error);
  if (error) {
    return error;
  }
  const fs::path draft = target.parent_path() / fmt::format(".imi-{}.tmp", getpid());
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                        static_cast<mode_t>(permissions));
  error = write_and_close(file, content);
  if (!error) {
    fs::rename(draft, target, error);
  }
  if (error && file >= 0) {
    unlink(draft.c_str());
  }
  return error;
}

} // namespace

void write_file(const fs::path& path, std::string_view content, fs::perms permissions) {
  if (path == "-") {
    return print(content);
  }
  std::error_code error;
  // A device or a pipe is written to, never replaced.
  error = fs::is_other(path, error)
              ? write_and_close(open(path.c_str(), O_WRONLY | O_CLOEXEC), content)
              : replace_file(path, content, permissions);
  if (error) {
    library::refuse(fmt::format("cannot write {}: {}", path.string(), error.message()));
  }
}

} // namespace imi::tool
