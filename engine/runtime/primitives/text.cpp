#include "engine/runtime/primitives.hpp"
#include "engine/runtime/primitives/groups.hpp"
#include "spec/characters.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstring>

namespace imi::engine::primitives {

using spec::Builtin;
using spec::Integer;
using spec::Term;

namespace {

Outcome gives_string(std::string text) {
  return gives(Term::string(std::move(text)));
}

std::int64_t count_characters(std::string_view text) {
  std::int64_t count = 0;
  for (std::size_t at = 0; at < text.size(); at += spec::character_at(text, at).size) {
    ++count;
  }
  return count;
}

/// Where a character starts, with an index outside the text cut to it.
std::size_t offset_of_character(std::string_view text, const Integer& index) {
  if (!index.is_small()) {
    return index.sign() < 0 ? 0 : text.size();
  }
  std::size_t at = 0;
  for (std::int64_t left = index.small(); left > 0 && at < text.size(); --left) {
    at += spec::character_at(text, at).size;
  }
  return at;
}

std::string cut_substring(std::string_view text, const Integer& from, const Integer& to) {
  const std::size_t begin = offset_of_character(text, from);
  return std::string(text.substr(begin, std::max(begin, offset_of_character(text, to)) - begin));
}

std::int64_t first_index(std::string_view text, std::string_view part) {
  // Unlike string_view::find, memmem takes linear time on every input.
  const void* found = memmem(text.data(), text.size(), part.data(), part.size());
  return found == nullptr ? -1 : count_characters({text.data(), static_cast<const char*>(found)});
}

std::string change_case(std::string_view text, utf8proc_int32_t (*change)(utf8proc_int32_t)) {
  std::string changed;
  for (std::size_t at = 0; at < text.size();) {
    const spec::Character character = spec::character_at(text, at);
    if (character.code == spec::Character::undecodable) {
      changed += text[at];
    } else {
      spec::append_utf8(changed,
                        static_cast<char32_t>(change(static_cast<std::int32_t>(character.code))));
    }
    at += character.size;
  }
  return changed;
}

Outcome first_code(std::string_view text) {
  if (text.empty()) {
    return raises("an empty string has no first character");
  }
  const char32_t code = spec::character_at(text, 0).code;
  return code == spec::Character::undecodable ? raises("the string's first byte is not UTF-8")
                                              : gives(Term::integer(code));
}

Outcome character_with_code(const Integer& code) {
  if (code < 0 || code >= spec::Character::undecodable ||
      !utf8proc_codepoint_valid(static_cast<std::int32_t>(code.small()))) {
    return raises("no character has this code");
  }
  std::string text;
  spec::append_utf8(text, static_cast<char32_t>(code.small()));
  return gives_string(std::move(text));
}

bool is_numeral(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) {
    text.remove_prefix(1);
  }
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

Outcome read_numeral(std::string_view text, const Limits& limits) {
  constexpr std::int64_t characters_shown = 40;
  constexpr std::size_t least_bits_per_digit = 3;
  const std::size_t leading = std::min(text.find_first_not_of("+-0"), text.size());
  if (is_numeral(text) && (text.size() - leading) * least_bits_per_digit > limits.integer_bits) {
    return stops(Stop::integer_limit);
  }
  if (std::optional<Integer> value = Integer::parse(text)) {
    return gives(Term::integer(std::move(*value)));
  }
  const std::string shown = cut_substring(text, 0, characters_shown);
  return raises(
      fmt::format("\"{}{}\" is not an integer", shown, shown.size() < text.size() ? "…" : ""));
}

} // namespace

Outcome on_text(Builtin builtin, std::span<const Term> arguments, const Limits& limits) {
  if (builtin == Builtin::character) {
    return character_with_code(arguments[0].integer_value());
  }
  const std::string& text = arguments[0].text();
  switch (builtin) {
  case Builtin::concatenate:
    // The parts are still there when the whole is made.
    if (2 * (text.size() + arguments[1].text().size()) > limits.memory_bytes) {
      return stops(Stop::memory_limit);
    }
    return gives_string(text + arguments[1].text());
  case Builtin::length:
    return gives(Term::integer(count_characters(text)));
  case Builtin::substring:
    return gives_string(
        cut_substring(text, arguments[1].integer_value(), arguments[2].integer_value()));
  case Builtin::index_of:
    return gives(Term::integer(first_index(text, arguments[1].text())));
  case Builtin::lower_case:
    return gives_string(change_case(text, utf8proc_tolower));
  case Builtin::upper_case:
    return gives_string(change_case(text, utf8proc_toupper));
  case Builtin::character_code:
    return first_code(text);
  case Builtin::to_identifier:
    return gives(Term::identifier(text));
  case Builtin::to_integer:
    return read_numeral(text, limits);
  case Builtin::is_integer:
    return gives(truth(is_numeral(text)));
  default:
    return raises(text);
  }
}

} // namespace imi::engine::primitives
