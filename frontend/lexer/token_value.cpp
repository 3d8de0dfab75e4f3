#include "frontend/lexer/token_value.hpp"

#include "spec/characters.hpp"
#include "spec/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::frontend {
namespace {

constexpr std::string_view escape_letters = "ntrf";
constexpr std::string_view escaped_characters = "\n\t\r\f";

std::string unquote(std::string_view text) {
  text.remove_prefix(spec::character_at(text, 0).size);
  while (!text.empty() && (static_cast<unsigned char>(text.back()) & 0xC0U) == 0x80U) {
    text.remove_suffix(1);
  }
  text.remove_suffix(text.empty() ? 0 : 1);

  std::string value;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\\' || i + 1 == text.size()) {
      value += text[i];
      continue;
    }
    if (const std::optional<spec::Character> escaped = spec::code_point_escape(text.substr(i))) {
      spec::append_utf8(value, escaped->code);
      i += escaped->size - 1;
    } else {
      const char letter = text[++i];
      const std::size_t index = escape_letters.find(letter);
      value += index == std::string_view::npos ? letter : escaped_characters[index];
    }
  }
  return value;
}

bool is_plain_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(),
                     [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
}

} // namespace

spec::Term token_value(const spec::TokenClass& token, const spec::Location& text) {
  const spec::Span span = text.span;
  const std::string_view written = text.source->text().substr(span.begin, span.end - span.begin);
  switch (token.meaning) {
  case spec::TokenMeaning::identifier:
    return spec::Term::identifier(
        is_plain_ascii(written) ? std::string(written) : spec::normalise_name(written), span);
  case spec::TokenMeaning::verbatim:
    return spec::Term::string(std::string(written), span);
  case spec::TokenMeaning::quoted:
    return spec::Term::string(unquote(written), span);
  default:
    const std::optional<spec::Integer> value = spec::Integer::parse(written);
    if (!value || (token.sort == spec::nat_sort && value->sign() < 0)) {
      throw spec::Refusal({.location = text,
                           .message = fmt::format("this {} is not a decimal numeral{}", token.name,
                                                  value ? " of a NAT" : ""),
                           .notes = {{token.location, "the class's sort asks for one"}}});
    }
    return spec::Term::integer(*value, span);
  }
}

std::string token_text(const spec::TokenClass& token, const spec::Term& value, char delimiter) {
  if (value.kind() == spec::TermKind::integer) {
    return value.integer_value().to_string();
  }
  if (token.meaning != spec::TokenMeaning::quoted) {
    return value.text();
  }
  std::string text(1, delimiter);
  for (const char character : value.text()) {
    const std::size_t index = escaped_characters.find(character);
    if (index != std::string_view::npos || character == delimiter || character == '\\') {
      text += '\\';
    }
    text += index == std::string_view::npos ? character : escape_letters[index];
  }
  return text + delimiter;
}

} // namespace imi::frontend
