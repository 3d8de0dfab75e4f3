#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace imi::spec {

/// Byte offsets into a source's text. Which source is known from the context.
struct Span {
  static constexpr std::uint32_t nowhere = std::numeric_limits<std::uint32_t>::max();
  std::uint32_t begin = nowhere;
  std::uint32_t end = nowhere;

  [[nodiscard]] bool known() const { return begin != nowhere; }
  bool operator==(const Span&) const = default;
};

/// Counted from 1; a column counts characters, each with its combining marks.
struct LineColumn {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// A decoded text: UTF-8 with "\n" line ends. Bytes that could not be decoded stay as they are,
/// since they are harmless in a comment; a reader reports them anywhere else.
class Source {
public:
  Source(std::string name, std::string text);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] LineColumn position(std::uint32_t offset) const;
  /// The offset at which a line starts; the text's size for a line past its end.
  [[nodiscard]] std::uint32_t line_start(std::uint32_t number) const;
  /// The text of a line, without its end.
  [[nodiscard]] std::string_view line(std::uint32_t number) const;

private:
  struct Milestone {
    std::uint32_t offset = 0;
    std::uint32_t column = 1;
  };
  /// The first character at or after `offset`, found by counting on from `from`.
  [[nodiscard]] Milestone advance(Milestone from, std::size_t offset) const;

  std::string name_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
  std::vector<Milestone> milestones_; ///< Within long lines, so that a column is quick to find.
};

using SourcePtr = std::shared_ptr<const Source>;

struct Location {
  SourcePtr source; ///< Null for what is built in.
  Span span;
};

constexpr std::size_t max_source_bytes = std::size_t{256} << 20U;

/// The one decoder behind every reader. Both throw Refusal. The path `-` is standard input.
SourcePtr decode_source(std::string name, std::string bytes);
SourcePtr read_source(const std::filesystem::path& path);

} // namespace imi::spec
