#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace imi::testing {

struct FencedBlock {
  std::string kind; ///< The last word after the opening fence.
  std::string text{};
};

std::vector<FencedBlock> fenced_blocks(const std::string& page);

/// A command after `$ `, and the lines that follow it: what it writes to either stream, and then
/// `[STATUS]` unless that is 0. In those, `...` stands for any text.
struct Exchange {
  std::string command;
  std::string expected{};
};

std::vector<Exchange> exchanges_of(const std::string& transcript);
/// Those of a Markdown file's `console` blocks.
std::vector<Exchange> read_transcript(const std::filesystem::path& path);
/// What the command does in a folder, in the form of Exchange::expected.
std::string replay(const Exchange& exchange, const std::filesystem::path& folder);
bool fits_expected(std::string_view actual, std::string_view expected);

} // namespace imi::testing
