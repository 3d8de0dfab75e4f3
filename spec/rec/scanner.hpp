#pragma once

#include "spec/diagnostic.hpp"

#include <string>
#include <string_view>

namespace imi::spec::rec {

/// The length in bytes of the name that `text` starts with, or 0.
std::size_t name_length(std::string_view text);
/// The length in bytes of the space or line end that `text` starts with, or 0.
std::size_t blank_length(std::string_view text);

/// Thrown to give up one declaration, rule or term.
struct Mistake {
  Diagnostic diagnostic;
};

/// A cursor in a stretch of text. It always rests on a token, past blanks and comments.
class Scanner {
public:
  explicit Scanner(const Location& stretch);

  [[nodiscard]] bool at_end() const { return offset_ == text_.size(); }
  /// Whether a line ends between the last token taken and the next.
  [[nodiscard]] bool at_new_line() const { return new_line_ || at_end(); }
  [[nodiscard]] std::uint32_t offset() const { return offset_; }
  /// Where the last token taken ends.
  [[nodiscard]] std::uint32_t last_end() const { return last_end_; }
  [[nodiscard]] Location locate(Span span) const { return {source_, span}; }

  /// Empty if the next token is not a name.
  [[nodiscard]] std::string_view peek_name() const {
    return text_.substr(offset_, name_length(text_.substr(offset_)));
  }
  void advance(std::size_t length);
  bool accept(char mark) {
    if (at_end() || text_[offset_] != mark) {
      return false;
    }
    advance(1);
    return true;
  }
  bool accept(std::string_view mark);
  /// Moves to the first token of the line after the one that holds `offset`.
  void resume_after_line(std::uint32_t offset);

  /// Throws a Mistake that says what stands here in place of `wanted`.
  [[noreturn]] void expected(std::string_view wanted) const;

private:
  void skip_blanks();

  SourcePtr source_;
  std::string_view text_;
  std::uint32_t offset_;
  std::uint32_t last_end_;
  bool new_line_ = false;
};

} // namespace imi::spec::rec
