#include "spec/characters.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <memory>

namespace imi::spec {
namespace {

constexpr char32_t first_non_ascii = 0x80;

struct Lookalike {
  std::u32string_view codes;
  std::string_view kind;
  std::string_view ascii;
};

constexpr std::array lookalikes{
    Lookalike{U"\u201C\u201D\u201E\u201F\u2033", "curly quote", "\""},
    Lookalike{U"\u2018\u2019\u201A\u201B\u00B4", "curly quote", "'"},
    Lookalike{U"\u2032", "prime", "'"},
    Lookalike{U"\u2212", "Unicode minus sign", "-"},
    Lookalike{U"\u2010\u2011\u2012\u2013\u2014\u2015", "dash", "-"},
    Lookalike{U"\u00D7\u2217\u22C5\u00B7", "multiplication sign", "*"},
    Lookalike{U"\u00F7\u2215\u2044", "division sign", "/"},
    Lookalike{U"\u2264\u2266\u2A7D", "less-or-equal sign", "<="},
    Lookalike{U"\u2265\u2267\u2A7E", "greater-or-equal sign", ">="},
    Lookalike{U"\u2260", "not-equal sign", "!="},
    Lookalike{U"\u2254", "colon-equals sign", ":="},
    Lookalike{U"\u2236", "ratio sign", ":"},
    Lookalike{U"\u2223", "divides sign", "|"},
    Lookalike{U"\u037E", "Greek question mark", ";"},
    Lookalike{U"\u2026", "ellipsis", "..."},
    Lookalike{U"\u3001\uFF64", "ideographic comma", ","},
    Lookalike{U"\u3002\uFF61", "ideographic full stop", "."},
};

const Lookalike* find_lookalike(char32_t code) {
  const auto* found = std::find_if(lookalikes.begin(), lookalikes.end(), [&](const auto& entry) {
    return entry.codes.find(code) != std::u32string_view::npos;
  });
  return found == lookalikes.end() ? nullptr : found;
}

constexpr char32_t full_width_exclamation = 0xFF01;
constexpr char32_t full_width_tilde = 0xFF5E;

bool is_full_width_ascii(char32_t code) {
  return code >= full_width_exclamation && code <= full_width_tilde;
}

utf8proc_category_t category_of(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code));
}

const utf8proc_uint8_t* utf8proc_bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

bool is_ascii_text(std::string_view text) {
  return std::all_of(text.begin(), text.end(),
                     [](unsigned char byte) { return byte < first_non_ascii; });
}

/// Text that is not UTF-8 is left as it is.
std::string compose_with(std::string_view text, unsigned options) {
  utf8proc_uint8_t* mapped = nullptr;
  const auto size =
      utf8proc_map(utf8proc_bytes(text), static_cast<utf8proc_ssize_t>(text.size()), &mapped,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  if (size < 0) {
    return std::string(text);
  }
  return {reinterpret_cast<const char*>(mapped), static_cast<std::size_t>(size)};
}

} // namespace

Character first_character(std::string_view text) {
  utf8proc_int32_t code = 0;
  const auto size =
      utf8proc_iterate(utf8proc_bytes(text), static_cast<utf8proc_ssize_t>(text.size()), &code);
  if (size <= 0) {
    return {};
  }
  return {static_cast<char32_t>(code), static_cast<std::uint32_t>(size)};
}

void append_utf8(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

std::optional<Character> code_point_escape(std::string_view text) {
  constexpr std::string_view opening = "\\u{";
  if (!text.starts_with(opening)) {
    return std::nullopt;
  }
  std::uint32_t code = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + opening.size(), end, code, 16);
  if (error != std::errc{} || stop == end || *stop != '}' ||
      !utf8proc_codepoint_valid(static_cast<utf8proc_int32_t>(code))) {
    return std::nullopt;
  }
  return Character{code, static_cast<std::uint32_t>(stop - text.data()) + 1};
}

bool is_utf8(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    const Character character = character_at(text, offset);
    if (character.code == Character::undecodable) {
      return false;
    }
    offset += character.size;
  }
  return true;
}

bool is_letter(char32_t code) {
  if (code < first_non_ascii) {
    return (code >= U'a' && code <= U'z') || (code >= U'A' && code <= U'Z');
  }
  const auto category = category_of(code);
  return ((category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
          category == UTF8PROC_CATEGORY_NL) &&
         !is_full_width_ascii(code);
}

bool is_combining_mark(char32_t code) {
  if (code < first_non_ascii) {
    return false;
  }
  const auto category = category_of(code);
  return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

bool is_space(char32_t code) {
  if (code < first_non_ascii) {
    return code == U' ' || (code >= U'\t' && code <= U'\r');
  }
  constexpr std::u32string_view next_line_and_zero_width = U"\x85\u200B\u2060\uFEFF";
  const auto category = category_of(code);
  return (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP) ||
         next_line_and_zero_width.find(code) != std::u32string_view::npos;
}

unsigned display_width(char32_t code) {
  if (code == Character::undecodable) {
    return 1;
  }
  return static_cast<unsigned>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
}

std::string normalise_name(std::string_view name) {
  return is_ascii_text(name) ? std::string(name) : compose_with(name, 0);
}

std::string fold_case(std::string_view name) {
  if (!is_ascii_text(name)) {
    return compose_with(name, UTF8PROC_CASEFOLD);
  }
  std::string folded(name);
  for (char& letter : folded) {
    letter = static_cast<char>(utf8proc_tolower(letter));
  }
  return folded;
}

std::optional<std::string> ascii_lookalike(char32_t code) {
  if (is_full_width_ascii(code)) {
    return std::string(1, static_cast<char>(code - full_width_exclamation + U'!'));
  }
  if (const Lookalike* entry = find_lookalike(code)) {
    return std::string(entry->ascii);
  }
  return std::nullopt;
}

std::string unexpected_character_message(std::string_view text, std::size_t offset) {
  const Character character = character_at(text, offset);
  if (character.code == Character::undecodable) {
    return fmt::format("the byte 0x{:02X} is not UTF-8 (Latin-1, GBK or Shift-JIS, perhaps); "
                       "save the file as UTF-8",
                       static_cast<unsigned char>(text[offset]));
  }
  const auto number = static_cast<std::uint32_t>(character.code);
  const std::string_view shown = text.substr(offset, character.size);
  if (const auto ascii = ascii_lookalike(character.code)) {
    const Lookalike* entry = find_lookalike(character.code);
    return fmt::format("unexpected {} '{}' (U+{:04X}); type {} instead",
                       entry != nullptr ? entry->kind : "full-width character", shown, number,
                       *ascii == "'" ? "\"'\"" : "'" + *ascii + "'");
  }
  if (display_width(character.code) == 0) {
    return fmt::format("unexpected invisible character U+{:04X}; delete it", number);
  }
  if (character.code < first_non_ascii) {
    return fmt::format("unexpected character '{}'", shown);
  }
  return fmt::format("unexpected character '{}' (U+{:04X})", shown, number);
}

} // namespace imi::spec
