#include "spec/source.hpp"

#include "spec/characters.hpp"
#include "spec/diagnostic.hpp"
#include "spec/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace imi::spec {
namespace {

Location whole_file(const std::string& name) {
  return {std::make_shared<Source>(name, ""), {}};
}

[[noreturn]] void refuse_file(const std::string& name, std::string message) {
  throw Refusal({Severity::error, whole_file(name), std::move(message)});
}

[[noreturn]] void refuse_unreadable_file(const std::string& name, int error) {
  refuse_file(name, error == EISDIR
                        ? "this is a folder, not a file"
                        : "cannot read the file: " + std::generic_category().message(error));
}

void check_source_size(const std::string& name, std::size_t size) {
  if (size > max_source_bytes) {
    refuse_at_limit(whole_file(name), fmt::format("the file is larger than the limit of {} MiB",
                                                  max_source_bytes >> 20U));
  }
}

/// Reads to the end without asking for a size, which a pipe does not have.
std::string read_all_bytes(const std::string& name, std::FILE* file) {
  std::string bytes;
  std::array<char, 16384> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    check_source_size(name, bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(file) != 0) {
    refuse_unreadable_file(name, errno);
  }
  return bytes;
}

} // namespace

Source::Source(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)), line_starts_{0} {
  for (auto at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
    line_starts_.push_back(static_cast<std::uint32_t>(at + 1));
  }
  constexpr std::size_t bytes_between_milestones = 128;
  for (std::uint32_t number = 1; number <= line_starts_.size(); ++number) {
    for (Milestone at{line_start(number)};
         at.offset + bytes_between_milestones < line_start(number + 1);) {
      at = milestones_.emplace_back(advance(at, at.offset + bytes_between_milestones));
    }
  }
}

Source::Milestone Source::advance(Milestone from, std::size_t offset) const {
  while (from.offset < offset) {
    const Character character = character_at(text_, from.offset);
    from.column += is_combining_mark(character.code) ? 0U : 1U;
    from.offset += character.size;
  }
  return from;
}

LineColumn Source::position(std::uint32_t offset) const {
  const std::size_t end = std::min<std::size_t>(offset, text_.size());
  const auto next_line = std::upper_bound(line_starts_.begin(), line_starts_.end(), end);
  Milestone from{next_line[-1]};
  const auto next = std::partition_point(milestones_.begin(), milestones_.end(),
                                         [end](Milestone each) { return each.offset <= end; });
  if (next != milestones_.begin() && next[-1].offset > from.offset) {
    from = next[-1];
  }
  return {static_cast<std::uint32_t>(next_line - line_starts_.begin()), advance(from, end).column};
}

std::uint32_t Source::line_start(std::uint32_t number) const {
  const bool exists = number >= 1 && number <= line_starts_.size();
  return exists ? line_starts_[number - 1] : static_cast<std::uint32_t>(text_.size());
}

std::string_view Source::line(std::uint32_t number) const {
  const std::string_view rest = text().substr(line_start(number));
  return rest.substr(0, rest.find('\n'));
}

SourcePtr decode_source(std::string name, std::string bytes) {
  check_source_size(name, bytes.size());
  auto text = decode_text(std::move(bytes));
  if (!text) {
    refuse_file(name, "this is a binary file, not text");
  }
  return std::make_shared<Source>(std::move(name), std::move(*text));
}

SourcePtr read_source(const std::filesystem::path& path) {
  if (path == "-") {
    const std::string name = "<stdin>";
    return decode_source(name, read_all_bytes(name, stdin));
  }
  const std::string name = path.string();
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(name.c_str(), "rb"),
                                                             std::fclose);
  if (!file) {
    refuse_unreadable_file(name, errno);
  }
  return decode_source(name, read_all_bytes(name, file.get()));
}

} // namespace imi::spec
