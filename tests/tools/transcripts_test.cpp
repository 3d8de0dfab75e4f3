#include "tests/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/transcript.hpp"

namespace imi::testing {
namespace {

/// Replays a page's examples in order, in a copy of some files.
void check_transcript(const std::filesystem::path& page,
                      const std::vector<std::filesystem::path>& copied) {
  const TemporaryFolder folder;
  for (const std::filesystem::path& path : copied) {
    std::filesystem::copy(path, folder.path() / path.filename(),
                          std::filesystem::copy_options::recursive);
  }
  const std::vector<Exchange> exchanges = read_transcript(page);
  REQUIRE_FALSE(exchanges.empty());
  for (const Exchange& exchange : exchanges) {
    const std::string actual = replay(exchange, folder.path());
    INFO(page.string() << "\n$ " << exchange.command << "\n"
                       << actual << "expected:\n"
                       << exchange.expected);
    CHECK(fits_expected(actual, exchange.expected));
  }
}

} // namespace

TEST_CASE("A transcript's gaps stand for any text, and nothing else does") {
  CHECK(fits_expected("a1b2c", "a...b...c"));
  CHECK_FALSE(fits_expected("xa1c", "a...c"));
  CHECK_FALSE(fits_expected("a1cx", "a...c"));
  CHECK_FALSE(fits_expected("ab", "a"));
}

TEST_CASE("Released commands, flags and JSON keys still work") {
  const std::filesystem::path folder = IMI_SOURCE_DIR "/tests/compatibility";
  const std::vector<std::filesystem::path> files(
      std::filesystem::directory_iterator(folder / "files"), {});
  for (const auto& entry : std::filesystem::directory_iterator(folder / "commands")) {
    check_transcript(entry.path(), files);
  }
}

TEST_CASE("The examples in the manual of the commands are true") {
  const std::filesystem::path root = IMI_SOURCE_DIR;
  check_transcript(root / "docs/commands.md", {root / "petit", root / "pl0", root / "examples"});
}

} // namespace imi::testing
