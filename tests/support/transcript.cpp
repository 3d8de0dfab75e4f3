#include "tests/support/transcript.hpp"

#include "tests/support/process.hpp"

#include <sstream>

namespace imi::testing {

std::vector<Exchange> read_transcript(const std::filesystem::path& path) {
  std::vector<Exchange> exchanges;
  std::istringstream lines(read_file(path));
  bool in_block = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      in_block = line == "```console";
    } else if (in_block && line.starts_with("$ ")) {
      exchanges.push_back({line.substr(2)});
    } else if (in_block && !exchanges.empty()) {
      exchanges.back().expected += line + "\n";
    }
  }
  return exchanges;
}

std::string replay(const Exchange& exchange, const std::filesystem::path& folder) {
  const Finished finished =
      run_shell("exec 2>&1; cd " + shell_word(folder.string()) + "\n" + exchange.command);
  return finished.out + (finished.status == 0 ? "" : "[" + std::to_string(finished.status) + "]\n");
}

bool fits_expected(std::string_view actual, std::string_view expected) {
  constexpr std::string_view gap = "...";
  bool after_gap = false;
  for (std::size_t end = expected.find(gap); end != std::string_view::npos;
       end = expected.find(gap)) {
    const std::size_t found = actual.find(expected.substr(0, end));
    if (found == std::string_view::npos || (found > 0 && !after_gap)) {
      return false;
    }
    actual.remove_prefix(found + end);
    expected.remove_prefix(end + gap.size());
    after_gap = true;
  }
  return after_gap ? actual.ends_with(expected) : actual == expected;
}

} // namespace imi::testing
