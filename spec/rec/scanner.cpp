#include "spec/rec/scanner.hpp"

#include "spec/characters.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace imi::spec::rec {
namespace {

constexpr bool is_ascii(char c) {
  return static_cast<unsigned char>(c) < 0x80;
}

constexpr bool is_word_byte(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

} // namespace

std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    const char c = text[length];
    const bool joins = c == '-' && length + 1 < text.size() && is_word_byte(text[length + 1]);
    if (is_word_byte(c) || (length > 0 && (c == '\'' || c == '"' || joins))) {
      ++length;
      continue;
    }
    if (is_ascii(c)) {
      break;
    }
    const Character character = character_at(text, length);
    if (!is_letter(character.code) && !(length > 0 && is_combining_mark(character.code))) {
      break;
    }
    length += character.size;
  }
  return length;
}

std::size_t blank_length(std::string_view text) {
  if (text.empty()) {
    return 0;
  }
  if (is_ascii(text[0])) {
    return text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r') ? 1 : 0;
  }
  const Character character = character_at(text, 0);
  return is_space(character.code) ? character.size : 0;
}

Scanner::Scanner(const Location& stretch)
    : source_(stretch.source), text_(source_->text().substr(0, stretch.span.end)),
      offset_(stretch.span.begin), last_end_(offset_) {
  skip_blanks();
}

void Scanner::skip_blanks() {
  while (!at_end()) {
    const char c = text_[offset_];
    if (c == '%' || c == '#') {
      offset_ = static_cast<std::uint32_t>(std::min(text_.find('\n', offset_), text_.size()));
    } else if (const std::size_t length = blank_length(text_.substr(offset_)); length > 0) {
      new_line_ = new_line_ || c == '\n';
      offset_ += static_cast<std::uint32_t>(length);
    } else {
      return;
    }
  }
}

void Scanner::advance(std::size_t length) {
  offset_ += static_cast<std::uint32_t>(length);
  last_end_ = offset_;
  new_line_ = false;
  skip_blanks();
}

bool Scanner::accept(std::string_view mark) {
  if (!text_.substr(offset_).starts_with(mark)) {
    return false;
  }
  advance(mark.size());
  return true;
}

void Scanner::resume_after_line(std::uint32_t offset) {
  offset_ = static_cast<std::uint32_t>(std::min(text_.find('\n', offset), text_.size()));
  skip_blanks();
  last_end_ = offset_;
  new_line_ = false;
}

void Scanner::expected(std::string_view wanted) const {
  const std::string_view name = peek_name();
  Span span{offset_, offset_ + static_cast<std::uint32_t>(std::max<std::size_t>(name.size(), 1))};
  std::string message;
  if (at_end() || new_line_) {
    span = {last_end_, last_end_};
    message = fmt::format("expected {} before the end of the line", wanted);
  } else if (!name.empty() || (text_[offset_] > ' ' && text_[offset_] <= '~')) {
    constexpr std::size_t longest_shown = 60;
    const bool shown = name.size() <= longest_shown;
    message = fmt::format("expected {}, but found `{}`", wanted,
                          shown ? text_.substr(span.begin, span.end - span.begin) : "…");
  } else {
    message = unexpected_character_message(text_, offset_);
  }
  throw Mistake{{.location = locate(span), .message = std::move(message)}};
}

} // namespace imi::spec::rec
