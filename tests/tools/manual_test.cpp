// Runs the examples in the manual. What a fenced block is depends on the words after its fence:
//
//   console       each line after `$ ` is a command, and the other lines are what they print;
//                 a line `...` stands for any lines
//   file=NAME     the text of a file, for the commands after it
//   append=NAME   more text for that file
//   from=PATH     a part of that file of the source tree

#include "tests/catch.hpp"
#include "tests/support/process.hpp"

#include <sstream>

using namespace imi::testing;
namespace fs = std::filesystem;

namespace {

struct FencedBlock {
  std::string kind;
  std::string text{};
};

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

bool fits_transcript(std::string_view printed, std::string_view expected) {
  constexpr std::string_view gap = "\n...\n";
  const std::size_t fixed = expected.find(gap);
  if (fixed == std::string_view::npos) {
    return printed == expected;
  }
  if (!printed.starts_with(expected.substr(0, fixed + 1))) {
    return false;
  }
  for (auto at = fixed; at != std::string_view::npos; at = printed.find('\n', at + 1)) {
    if (fits_transcript(printed.substr(at), expected.substr(fixed + gap.size() - 1))) {
      return true;
    }
  }
  return false;
}

void check_transcript(const TemporaryFolder& folder, const std::string& transcript) {
  std::string script = "exec 2>&1; cd " + shell_word(folder.path().string()) + "\n";
  std::istringstream lines(transcript);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("$ ")) {
      script += "printf '%s\\n' " + shell_word(line) + "\n" + line.substr(2) + "\n";
    }
  }
  const std::string printed = run_shell(script).out;
  INFO("the page has:\n" << transcript << "but the commands gave:\n" << printed);
  CHECK(fits_transcript(printed, transcript));
}

void check_page(const fs::path& page) {
  const fs::path root = IMI_SOURCE_DIR;
  const TemporaryFolder folder;
  for (const char* bundled : {"pl0", "petit", "examples"}) {
    fs::create_directory_symlink(root / bundled, folder.path() / bundled);
  }
  fs::create_directory_symlink(IMI_BINARY_DIR, folder.path() / "build");

  INFO(page);
  std::size_t transcripts = 0;
  for (const auto& [kind, text] : fenced_blocks(read_file(root / page))) {
    const std::string name = kind.substr(kind.find('=') + 1);
    if (kind == "console") {
      check_transcript(folder, text);
      ++transcripts;
    } else if (kind.starts_with("file=")) {
      folder.write(name, text);
    } else if (kind.starts_with("append=")) {
      folder.write(name, read_file(folder.path() / name) + text);
    } else if (kind.starts_with("from=")) {
      INFO(text);
      CHECK(contains(read_file(root / name), text));
    }
  }
  CHECK(transcripts > 0);
}

} // namespace

TEST_CASE("a gap in a transcript stands for whole lines only") {
  CHECK(fits_transcript("$ a\n1\n2\n3\n", "$ a\n...\n3\n"));
  CHECK(fits_transcript("$ a\n1\n", "$ a\n1\n...\n"));
  CHECK_FALSE(fits_transcript("$ a\n1\n23\n", "$ a\n...\n3\n"));
}

TEST_CASE("the manual's examples do what it says") {
  for (const char* page :
       {"README.md", "docs/compile.md", "docs/tutorial.md", "docs/repl.md", "examples/README.md"}) {
    check_page(page);
  }
}
