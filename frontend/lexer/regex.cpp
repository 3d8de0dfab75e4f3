#include "frontend/lexer/regex.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

namespace imi::frontend {
namespace {

/// In the order of utf8proc_category_t.
constexpr std::array<std::string_view, 30> category_names{
    "Cn", "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd", "Nl", "No", "Pc", "Pd", "Ps",
    "Pe", "Pi", "Pf", "Po", "Sm", "Sc", "Sk", "So", "Zs", "Zl", "Zp", "Cc", "Cf", "Cs", "Co"};

std::uint32_t categories_named(std::string_view name) {
  std::uint32_t categories = 0;
  for (std::size_t i = 0; i < category_names.size(); ++i) {
    if (!name.empty() && category_names[i].starts_with(name)) {
      categories |= 1U << i;
    }
  }
  return categories;
}

bool in_categories(char32_t code, std::uint32_t categories) {
  // Full-width letters and digits are left out, so that they are reported as lookalikes.
  const bool is_full_width = code >= 0xFF01 && code <= 0xFF5E;
  const auto category = static_cast<unsigned>(utf8proc_category(static_cast<std::int32_t>(code)));
  return !is_full_width && (categories >> category & 1U) != 0;
}

Regex one_of(CharacterSet set) {
  return {.kind = Regex::Kind::set, .set = std::move(set)};
}

class RegexParser {
public:
  explicit RegexParser(std::string_view pattern) : rest_(pattern) {}

  Regex parse() {
    Regex regex = choice(0);
    if (!rest_.empty()) {
      throw RegexError("a `)` has no `(`");
    }
    return regex;
  }

private:
  bool accept(std::string_view text) {
    const bool found = rest_.starts_with(text);
    rest_.remove_prefix(found ? text.size() : 0);
    return found;
  }

  void expect(std::string_view text) {
    if (!accept(text)) {
      throw RegexError(fmt::format("a `{}` is missing", text));
    }
  }

  char32_t take() {
    if (rest_.empty()) {
      throw RegexError("it ends too soon");
    }
    const spec::Character character = spec::character_at(rest_, 0);
    if (character.code == spec::Character::undecodable) {
      throw RegexError(spec::unexpected_character_message(rest_, 0));
    }
    rest_.remove_prefix(character.size);
    return character.code;
  }

  std::uint32_t number(int base, std::size_t max_digits = std::string_view::npos) {
    std::uint32_t value = 0;
    const std::string_view digits = rest_.substr(0, max_digits);
    const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
    if (result.ec != std::errc{}) {
      throw RegexError("a number is missing or too large");
    }
    rest_.remove_prefix(static_cast<std::size_t>(result.ptr - digits.data()));
    return value;
  }

  Regex choice(unsigned depth) {
    if (depth > max_regex_nesting) {
      throw RegexError(fmt::format("it is nested more than {} deep", max_regex_nesting), true);
    }
    Regex result{.kind = Regex::Kind::choice};
    do {
      Regex sequence;
      while (!rest_.empty() && rest_[0] != '|' && rest_[0] != ')') {
        sequence.parts.push_back(repeated(atom(depth)));
      }
      result.parts.push_back(std::move(sequence));
    } while (accept("|"));
    return result;
  }

  Regex repeated(Regex part) {
    Regex result{.kind = Regex::Kind::repetition, .most = Regex::unbounded};
    if (accept("+")) {
      result.least = 1;
    } else if (accept("?")) {
      result.most = 1;
    } else if (rest_.size() > 1 && rest_[1] >= '0' && rest_[1] <= '9' && accept("{")) {
      read_bounds(result);
    } else if (!accept("*")) {
      return part;
    }
    if (accept("?")) {
      throw RegexError("the longest match always wins, so there is no lazy repetition");
    }
    result.parts.push_back(std::move(part));
    return result;
  }

  void read_bounds(Regex& repetition) {
    repetition.least = number(10);
    if (!accept(",")) {
      repetition.most = repetition.least;
    } else if (!rest_.starts_with('}')) {
      repetition.most = number(10);
    }
    expect("}");
    if (repetition.most < repetition.least) {
      throw RegexError("in `{m,n}`, m is greater than n");
    }
  }

  Regex atom(unsigned depth) {
    if (accept("(?:") || accept("(")) {
      if (rest_.starts_with('?')) {
        throw RegexError("there are no flags or lookarounds");
      }
      Regex group = choice(depth + 1);
      expect(")");
      return group;
    }
    if (accept("[")) {
      return one_of(bracketed_set());
    }
    if (accept(".")) {
      return one_of({.ranges = {{U'\n', U'\n'}}, .negated = true});
    }
    if (std::string_view("*+?").find(rest_[0]) != std::string_view::npos) {
      throw RegexError(
          fmt::format("`{0}` has nothing to repeat; `\\{0}` is the character", rest_[0]));
    }
    if (rest_[0] == '^' || rest_ == "$") {
      throw RegexError(fmt::format("there are no anchors; `\\{}` is the character", rest_[0]));
    }
    if (std::optional<CharacterSet> set = named_set()) {
      return one_of(std::move(*set));
    }
    const char32_t code = character();
    return one_of({.ranges = {{code, code}}});
  }

  CharacterSet bracketed_set() {
    CharacterSet set{.negated = accept("^")};
    while (!rest_.empty() && rest_[0] != ']') {
      if (rest_.starts_with("[:") && rest_.find(":]]") != std::string_view::npos) {
        throw RegexError("there are no POSIX classes; write `\\p{L}`, `\\d` or a range");
      }
      if (std::optional<CharacterSet> named = named_set()) {
        include(set, std::move(*named));
        continue;
      }
      const char32_t first = character();
      const char32_t last = !rest_.starts_with("-]") && accept("-") ? character() : first;
      if (last < first) {
        throw RegexError("a range runs backwards");
      }
      set.ranges.push_back({first, last});
    }
    expect("]");
    return set;
  }

  static void include(CharacterSet& set, CharacterSet part) {
    if (part.negated) {
      set.complements.push_back(std::move(part));
    } else {
      set.ranges.insert(set.ranges.end(), part.ranges.begin(), part.ranges.end());
      set.categories |= part.categories;
    }
  }

  std::optional<CharacterSet> named_set() {
    const bool negated = rest_.size() > 1 && rest_[1] >= 'A' && rest_[1] <= 'Z';
    if (accept("\\d") || accept("\\D")) {
      return CharacterSet{.ranges = {{U'0', U'9'}}, .negated = negated};
    }
    if (accept("\\w") || accept("\\W")) {
      return CharacterSet{.ranges = {{U'0', U'9'}, {U'_', U'_'}},
                          .categories = categories_named("L"),
                          .negated = negated};
    }
    if (accept("\\s") || accept("\\S")) {
      return CharacterSet{
          .ranges = {{U'\t', U'\r'}}, .categories = categories_named("Z"), .negated = negated};
    }
    if (accept("\\p") || accept("\\P")) {
      return CharacterSet{.categories = categories(), .negated = negated};
    }
    return std::nullopt;
  }

  std::uint32_t categories() {
    expect("{");
    const std::string_view name = rest_.substr(0, rest_.find('}'));
    rest_.remove_prefix(name.size());
    expect("}");
    if (categories_named(name) == 0) {
      throw RegexError(fmt::format("`{}` is not a general category, such as L, Lu or Nd", name));
    }
    return categories_named(name);
  }

  char32_t character() {
    if (!accept("\\")) {
      return take();
    }
    if (accept("x{") || accept("u{")) {
      const char32_t code = number(16);
      expect("}");
      return code;
    }
    const char32_t code = take();
    if (code == U'x' || code == U'u') {
      return number(16, code == U'x' ? 2 : 4);
    }
    if (const auto index = std::u32string_view(U"tnvfr").find(code); index != std::string::npos) {
      return U'\t' + static_cast<char32_t>(index);
    }
    if (code < 0x80 && (spec::is_letter(code) || spec::is_digit(code))) {
      throw RegexError(fmt::format("`\\{}` is not an escape", static_cast<char>(code)));
    }
    return code;
  }

  std::string_view rest_;
};

} // namespace

bool CharacterSet::contains(char32_t code) const {
  if (code == spec::Character::undecodable) {
    return false;
  }
  const bool listed =
      std::any_of(ranges.begin(), ranges.end(),
                  [&](Range range) { return range.first <= code && code <= range.last; }) ||
      (categories != 0 && in_categories(code, categories)) ||
      std::any_of(complements.begin(), complements.end(),
                  [&](const CharacterSet& other) { return other.contains(code); });
  return listed != negated;
}

bool Regex::matches_empty() const {
  const auto part_matches = [](const Regex& part) { return part.matches_empty(); };
  switch (kind) {
  case Kind::sequence:
    return std::all_of(parts.begin(), parts.end(), part_matches);
  case Kind::choice:
    return std::any_of(parts.begin(), parts.end(), part_matches);
  case Kind::repetition:
    return least == 0 || parts[0].matches_empty();
  default:
    return false;
  }
}

Regex parse_regex(std::string_view pattern) {
  return RegexParser(pattern).parse();
}

Regex literal_regex(std::string_view text, LetterCase letter_case) {
  Regex sequence;
  for (std::size_t offset = 0; offset < text.size();) {
    const spec::Character character = spec::character_at(text, offset);
    offset += character.size;
    CharacterSet set{.ranges = {{character.code, character.code}}};
    if (letter_case == LetterCase::any) {
      const auto code = static_cast<std::int32_t>(character.code);
      for (const std::int32_t other : {utf8proc_tolower(code), utf8proc_toupper(code)}) {
        if (other != code) {
          set.ranges.push_back({static_cast<char32_t>(other), static_cast<char32_t>(other)});
        }
      }
    }
    sequence.parts.push_back(one_of(std::move(set)));
  }
  return sequence;
}

} // namespace imi::frontend
