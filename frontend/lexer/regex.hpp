#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace imi::frontend {

inline constexpr unsigned max_regex_nesting = 200;

/// Ranges of code points and Unicode general categories, or all characters but those.
struct CharacterSet {
  struct Range {
    char32_t first;
    char32_t last;
  };
  std::vector<Range> ranges{};
  std::uint32_t categories = 0;            ///< A bit for each of utf8proc's.
  std::vector<CharacterSet> complements{}; ///< Of `\D` and the like, inside brackets.
  bool negated = false;

  [[nodiscard]] bool contains(char32_t code) const;
};

struct Regex {
  enum class Kind : std::uint8_t { set, sequence, choice, repetition };
  static constexpr std::uint32_t unbounded = 0xFFFFFFFF;

  Kind kind = Kind::sequence;
  CharacterSet set{};
  std::vector<Regex> parts{};
  std::uint32_t least = 0;
  std::uint32_t most = 0;

  [[nodiscard]] bool matches_empty() const;
};

struct RegexError : std::runtime_error {
  explicit RegexError(const std::string& message, bool limit = false)
      : std::runtime_error(message), is_limit(limit) {}
  bool is_limit;
};

/// Throws RegexError.
Regex parse_regex(std::string_view pattern);

enum class LetterCase : std::uint8_t { exact, any };

Regex literal_regex(std::string_view text, LetterCase letter_case);

} // namespace imi::frontend
