#include "tests/support/transcript.hpp"

#include "tests/support/process.hpp"

#include <sstream>

namespace imi::testing {

std::vector<FencedBlock> fenced_blocks(const std::string& page) {
  std::vector<FencedBlock> blocks;
  std::istringstream lines(page);
  bool is_inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      is_inside = !is_inside;
      if (is_inside) {
        blocks.push_back({line.substr(line.find_last_of("` ") + 1)});
      }
    } else if (is_inside) {
      blocks.back().text += line + "\n";
    }
  }
  return blocks;
}

std::vector<Exchange> exchanges_of(const std::string& transcript) {
  std::vector<Exchange> exchanges;
  std::istringstream lines(transcript);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("$ ")) {
      exchanges.push_back({line.substr(2)});
    } else if (!exchanges.empty()) {
      // A gap on a line of its own may stand for no lines at all.
      exchanges.back().expected += line == "..." ? line : line + "\n";
    }
  }
  return exchanges;
}

std::vector<Exchange> read_transcript(const std::filesystem::path& path) {
  std::string transcript;
  for (const FencedBlock& block : fenced_blocks(read_file(path))) {
    transcript += block.kind == "console" ? block.text : "";
  }
  return exchanges_of(transcript);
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
