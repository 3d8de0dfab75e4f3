// Runs the examples in the manual. What a fenced block is depends on the words after its fence:
//
//   console       commands and what they print: see tests/support/transcript.hpp
//   file=NAME     the text of a file, for the commands after it
//   append=NAME   more text for that file
//   from=PATH     a part of that file of the source tree

#include "tests/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/transcript.hpp"

using namespace imi::testing;
namespace fs = std::filesystem;

namespace {

void check_transcript(const TemporaryFolder& folder, const std::string& transcript) {
  for (const Exchange& exchange : exchanges_of(transcript)) {
    const std::string actual = replay(exchange, folder.path());
    INFO("$ " << exchange.command << "\n" << actual << "but the page has:\n" << exchange.expected);
    CHECK(fits_expected(actual, exchange.expected));
  }
}

void check_page(const fs::path& page, const fs::path& files = {}) {
  const fs::path root = IMI_SOURCE_DIR;
  const TemporaryFolder folder;
  for (const char* bundled : {"pl0", "petit", "examples"}) {
    fs::create_directory_symlink(root / bundled, folder.path() / bundled);
  }
  fs::create_directory_symlink(IMI_BINARY_DIR, folder.path() / "build");
  if (!files.empty()) {
    fs::copy(files, folder.path());
  }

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

TEST_CASE("a transcript's gaps stand for any text, and nothing else does") {
  CHECK(fits_expected("a1b2c", "a...b...c"));
  CHECK(fits_expected("1\n", exchanges_of("$ a\n1\n...\n").at(0).expected));
  CHECK_FALSE(fits_expected("xa1c", "a...c"));
  CHECK_FALSE(fits_expected("a1cx", "a...c"));
  CHECK_FALSE(fits_expected("ab", "a"));
}

TEST_CASE("released commands, flags and JSON keys still work") {
  const fs::path folder = IMI_SOURCE_DIR "/tests/compatibility";
  for (const fs::directory_entry& page : fs::directory_iterator(folder / "commands")) {
    check_page(page.path(), folder / "files");
  }
}

TEST_CASE("the manual's examples do what it says") {
  for (const char* page : {"README.md", "docs/compile.md", "docs/tutorial.md", "docs/commands.md",
                           "docs/repl.md", "examples/README.md"}) {
    check_page(page);
  }
}
