#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// What every reader needs to know about the characters of a decoded text.
namespace imi::spec {

struct Character {
  /// The code of a byte that is not UTF-8. It is neither a letter, a digit nor a space.
  static constexpr char32_t undecodable = 0x110000;
  char32_t code = undecodable;
  std::uint32_t size = 1; ///< In bytes.
};

/// The first character of a text that is not empty.
Character first_character(std::string_view text);
/// Requires `offset < text.size()`.
inline Character character_at(std::string_view text, std::size_t offset) {
  const auto byte = static_cast<unsigned char>(text[offset]);
  return byte < 0x80 ? Character{byte, 1} : first_character(text.substr(offset));
}
void append_utf8(std::string& text, char32_t code);
/// The character that a text's leading `\u{1F600}` stands for, with the size of that escape.
std::optional<Character> code_point_escape(std::string_view text);
bool is_utf8(std::string_view text);

/// A letter of any script, but not the full-width form of an ASCII one.
bool is_letter(char32_t code);
/// 0 to 9.
constexpr bool is_digit(char32_t code) {
  return code >= U'0' && code <= U'9';
}
/// An accent or the like, which may follow a letter in a name.
bool is_combining_mark(char32_t code);
/// Line ends, and no-break, ideographic and zero-width spaces too.
bool is_space(char32_t code);
/// The cells that the character takes in a terminal: 0, 1 or 2.
unsigned display_width(char32_t code);

/// The composed form (NFC), so that names that look alike are equal.
std::string normalise_name(std::string_view name);
/// For comparing names whatever their letter case.
std::string fold_case(std::string_view name);

/// The ASCII that a character from a word processor or an input method stands for, if any.
std::optional<std::string> ascii_lookalike(char32_t code);
/// The message for a character that starts no token. It names the character and, for a lookalike
/// or an undecodable byte, says what to do.
std::string unexpected_character_message(std::string_view text, std::size_t offset);

} // namespace imi::spec
