#include "spec/ari/tokens.hpp"

#include "spec/characters.hpp"

#include <boost/spirit/home/x3.hpp>
#include <fmt/format.h>

namespace imi::spec::ari {
namespace {

namespace x3 = boost::spirit::x3;

/// One decoded character that `accepts` holds for.
struct CharacterClass : x3::parser<CharacterClass> {
  using attribute_type = x3::unused_type;
  [[maybe_unused]] static constexpr bool has_attribute = false;

  explicit CharacterClass(bool (*test)(char32_t)) : accepts(test) {}

  template <typename... Rest>
  bool parse(const char*& first, const char* last, Rest&&...) const {
    if (first == last) {
      return false;
    }
    const Character character = character_at({first, last}, 0);
    if (!accepts(character.code)) {
      return false;
    }
    first += character.size;
    return true;
  }

  bool (*accepts)(char32_t);
};

bool is_plain_name_character(char32_t code) {
  if (code > U'~') {
    return is_letter(code) || is_combining_mark(code);
  }
  return code > U' ' && std::u32string_view(U"(),;|").find(code) == std::u32string_view::npos;
}

bool is_quoted_name_character(char32_t code) {
  return code >= U' ' && code != U'|' && code != Character::undecodable;
}

} // namespace

Tokens::Tokens(SourcePtr source) : source_(std::move(source)) {
  scan();
}

void Tokens::scan() {
  const std::string_view text = source_->text();
  const char* first = text.data() + next_.span.end;
  const char* const last = text.data() + text.size();
  const auto offset = [&] { return static_cast<std::uint32_t>(first - text.data()); };
  const auto comment = ';' >> *(x3::standard::char_ - '\n');
  x3::parse(first, last, *(CharacterClass(is_space) | comment));

  const std::uint32_t begin = offset();
  const auto quoted_name = '|' >> +CharacterClass(is_quoted_name_character) >> '|';
  const auto token =
      ('(' >> x3::attr(TokenKind::open)) | (')' >> x3::attr(TokenKind::close)) |
      (',' >> x3::attr(TokenKind::comma)) | (x3::eoi >> x3::attr(TokenKind::end)) |
      ((quoted_name | +CharacterClass(is_plain_name_character)) >> x3::attr(TokenKind::name));
  TokenKind kind = TokenKind::end;
  if (!x3::parse(first, last, token, kind)) {
    next_ = {.span = {begin, begin}};
    fail({begin, begin + 1}, text[begin] == '|' ? "expected a name and a closing `|` on this line"
                                                : unexpected_character_message(text, begin));
  }
  next_ = {.kind = kind, .span = {begin, offset()}};
  if (kind == TokenKind::name) {
    const std::uint32_t bar = text[begin] == '|' ? 1 : 0;
    next_.name = normalise_name(text.substr(begin + bar, offset() - begin - 2 * bar));
  }
}

Token Tokens::take() {
  Token token = next_;
  last_end_ = token.span.end;
  if (token.kind == TokenKind::open) {
    ++depth_;
  } else if (token.kind == TokenKind::close && depth_ > 0) {
    --depth_;
  }
  scan();
  return token;
}

bool Tokens::accept(TokenKind kind) {
  if (next_.kind != kind) {
    return false;
  }
  take();
  return true;
}

Token Tokens::expect(TokenKind kind, std::string_view wanted) {
  if (next_.kind == kind) {
    return take();
  }
  if (next_.kind == TokenKind::end) {
    fail({last_end_, last_end_}, fmt::format("expected {} before the end of the text", wanted));
  }
  fail(next_.span, fmt::format("expected {}", wanted));
}

void Tokens::fail(Span span, std::string message) const {
  throw Mistake{{.location = locate(span), .message = std::move(message)}};
}

} // namespace imi::spec::ari
