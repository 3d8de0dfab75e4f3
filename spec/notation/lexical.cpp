#include "spec/notation/lexical.hpp"

#include "spec/characters.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace imi::spec::notation {
namespace {

constexpr std::string_view open_quotation = "⟦";
constexpr std::string_view close_quotation = "⟧";

bool is_alphanumeric(char32_t code) {
  return is_letter(code) || is_digit(code);
}

bool is_ascii_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

bool is_ascii_blank(char c) {
  return c == ' ' || c == '\t' || c == '\n';
}

/// A `]]` closes the quotation, unless it touches the text and a `[` of the program is open, as
/// in `[[ a[b[i]] ]]`. Another `[[ ` shows that the quotation was left open.
std::optional<QuotationExtent> ascii_quotation_at(std::string_view text, std::size_t offset) {
  std::size_t open = 0;
  for (std::size_t at = offset + 2; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    if (rest.starts_with("]]") && (open == 0 || is_ascii_blank(text[at - 1]))) {
      return QuotationExtent{offset + 2, at, at + 2};
    }
    if (rest.starts_with("[[ ")) {
      break;
    }
    if (rest[0] == '[') {
      ++open;
    } else if (rest[0] == ']' && open > 0) {
      --open;
    }
  }
  return std::nullopt;
}

} // namespace

std::size_t blank_end(std::string_view text, std::size_t offset) {
  while (offset < text.size()) {
    const char c = text[offset];
    if (is_ascii_blank(c)) {
      ++offset;
    } else if (c == '-' && text.substr(offset).starts_with("--")) {
      offset = std::min(text.find('\n', offset), text.size());
    } else if (c > ' ' && c <= '~') {
      break;
    } else {
      const Character character = character_at(text, offset);
      if (!is_space(character.code)) {
        break;
      }
      offset += character.size;
    }
  }
  return offset;
}

std::size_t name_end(std::string_view text, std::size_t offset) {
  std::size_t at = offset;
  while (at < text.size()) {
    if (is_ascii_letter(text[at])) {
      ++at;
      continue;
    }
    const auto [code, size] = character_at(text, at);
    const auto goes_on = [&, code = code] {
      return is_digit(code) || code == U'\'' || code == U'′' || is_combining_mark(code) ||
             (code == U'-' && at + 1 < text.size() &&
              is_alphanumeric(character_at(text, at + 1).code));
    };
    if (!is_letter(code) && (at == offset || !goes_on())) {
      break;
    }
    at += size;
  }
  return at;
}

std::optional<std::size_t> string_end(std::string_view text, std::size_t offset) {
  bool escaped = false;
  for (std::size_t at = offset + 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == '"' && !escaped) {
      return at + 1;
    }
    escaped = !escaped && text[at] == '\\';
  }
  return std::nullopt;
}

std::optional<std::size_t> regex_end(std::string_view text, std::size_t offset) {
  bool escaped = false;
  bool in_class = false;
  for (std::size_t at = offset + 1; at < text.size() && text[at] != '\n'; ++at) {
    const char c = text[at];
    if (!escaped && c == '/' && !in_class) {
      return at + 1;
    }
    if (!escaped && (c == '[' || c == ']')) {
      in_class = c == '[';
    }
    escaped = !escaped && c == '\\';
  }
  return std::nullopt;
}

Punctuation punctuation_at(std::string_view text, std::size_t offset) {
  using Spelling = std::pair<std::string_view, std::string_view>;
  static constexpr std::array<Spelling, 11> long_forms{{{"::=", "::="},
                                                        {"->", "->"},
                                                        {"==", "=="},
                                                        {"!=", "!="},
                                                        {"<=", "<="},
                                                        {">=", ">="},
                                                        {"++", "++"},
                                                        {"[[", "[["},
                                                        {"→", "->"},
                                                        {"≈", "="},
                                                        {open_quotation, "[["}}};
  const std::string_view rest = text.substr(offset);
  if (rest[0] == '(' || rest[0] == ')' || rest[0] == ',') {
    return {rest.substr(0, 1), offset + 1};
  }
  for (const auto& [written, spelling] : long_forms) {
    if (rest[0] == written[0] && rest.starts_with(written)) {
      return {spelling, offset + written.size()};
    }
  }
  return {rest.substr(0, 1), offset + 1};
}

std::optional<QuotationExtent> quotation_at(std::string_view text, std::size_t offset) {
  if (text[offset] == '[') {
    return ascii_quotation_at(text, offset);
  }
  const std::size_t begin = offset + open_quotation.size();
  const std::size_t close =
      text.substr(0, text.find(open_quotation, begin)).find(close_quotation, begin);
  if (close == std::string_view::npos) {
    return std::nullopt;
  }
  return QuotationExtent{begin, close, close + close_quotation.size()};
}

} // namespace imi::spec::notation
