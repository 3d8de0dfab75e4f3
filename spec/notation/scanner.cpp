#include "spec/notation/scanner.hpp"

#include "spec/characters.hpp"
#include "spec/notation/expression_builder.hpp"
#include "spec/notation/lexical.hpp"
#include "spec/notation/messages.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

Span span_between(std::size_t begin, std::size_t end) {
  return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
}

std::size_t digits_end(std::string_view text, std::size_t at) {
  return std::min(text.find_first_not_of("0123456789", at), text.size());
}

bool is_ascii(char c) {
  return static_cast<unsigned char>(c) < 0x80;
}

} // namespace

Scanner::Scanner(SourcePtr source, Span item)
    : source_(std::move(source)), text_(source_->text().substr(0, item.end)),
      farthest_(item.begin) {
  constexpr std::size_t usual_choices = 8;
  expected_.reserve(usual_choices);
}

bool Scanner::accept(std::size_t& at, std::size_t end) {
  if (end == at) {
    return false;
  }
  last_ = span_between(at, end);
  at = end;
  return true;
}

bool Scanner::starts(std::size_t at, char c) const {
  return at < text_.size() && text_[at] == c;
}

bool Scanner::punctuation(std::size_t& at, std::string_view spelling) {
  if (at == text_.size() || (is_ascii(text_[at]) && text_[at] != spelling.front())) {
    return false;
  }
  const Punctuation found = punctuation_at(text_, at);
  return found.spelling == spelling && accept(at, found.end);
}

bool Scanner::keyword(std::size_t& at, std::string_view word) {
  return text_.substr(at).starts_with(word) && name_end(text_, at) == at + word.size() &&
         accept(at, at + word.size());
}

bool Scanner::name(std::size_t& at, Word& word) {
  if (!accept(at, name_end(text_, at))) {
    return false;
  }
  word = {normalise_name(text_.substr(last_.begin, at - last_.begin)), last_};
  return true;
}

bool Scanner::numeral(std::size_t& at, Word& word) {
  if (!accept(at, digits_end(text_, at))) {
    return false;
  }
  word = {std::string(text_.substr(last_.begin, at - last_.begin)), last_};
  return true;
}

bool Scanner::string(std::size_t& at, Word& word) {
  if (!starts(at, '"')) {
    return false;
  }
  const auto end = string_end(text_, at);
  if (!end) {
    const std::size_t curly = text_.substr(0, text_.find('\n', at)).find("”", at);
    if (curly != std::string_view::npos) {
      reject(curly, curly + 1, unexpected_character_message(text_, curly));
    }
    reject(at, at + 1, "the string is not closed on its line");
  }
  word = {unescape(at + 1, *end - 1), span_between(at, *end)};
  return accept(at, *end);
}

bool Scanner::text(std::size_t& at, Word& word) {
  if (!string(at, word)) {
    return false;
  }
  Word more;
  for (std::size_t next = skip(at); string(next, more); next = skip(at)) {
    word.text += more.text;
    word.span.end = more.span.end;
    at = next;
  }
  last_ = word.span;
  return true;
}

bool Scanner::identifier(std::size_t& at, Word& word) {
  std::size_t end = at + 1;
  if (!starts(at, '\'') || !(name(end, word) || string(end, word))) {
    return false;
  }
  word.span = span_between(at, end);
  return accept(at, end);
}

bool Scanner::regex(std::size_t& at, Word& word) {
  if (!starts(at, '/')) {
    return false;
  }
  const auto end = regex_end(text_, at);
  if (!end) {
    reject(at, at + 1, "the regular expression is not closed on its line");
  }
  require_decodable(at, *end);
  word = {std::string(text_.substr(at + 1, *end - at - 2)), span_between(at, *end)};
  return accept(at, *end);
}

bool Scanner::quotation(std::size_t& at, Word& word) {
  std::size_t inside = at;
  if (!punctuation(inside, "[[")) {
    return false;
  }
  const auto extent = quotation_at(text_, at);
  if (!extent) {
    reject(at, inside,
           fmt::format("the quotation has no closing `{}`", starts(at, '[') ? "]]" : "⟧"));
  }
  word = {"", span_between(extent->text_begin, extent->text_end)};
  return accept(at, extent->end);
}

bool Scanner::binary_operator(std::size_t& at, Word& word) {
  if (at == text_.size()) {
    return false;
  }
  Punctuation found = punctuation_at(text_, at);
  if (const std::size_t end = name_end(text_, at); end > at) {
    found = {text_.substr(at, end - at), end};
  }
  if (!binary_precedence(found.spelling)) {
    return false;
  }
  word = {std::string(found.spelling), span_between(at, found.end)};
  return accept(at, found.end);
}

bool Scanner::conditional(std::size_t& at, Word& word) {
  std::size_t end = at;
  if (!keyword(end, "if") || starts(end, '(')) {
    return false;
  }
  const std::size_t next = skip(end);
  if (next == text_.size() ||
      std::string_view(",):=!").find(text_[next]) != std::string_view::npos) {
    return false;
  }
  word = {"if", span_between(at, end)};
  return accept(at, end);
}

bool Scanner::end(std::size_t& at, Word& /*word*/) {
  return at == text_.size();
}

std::string Scanner::unescape(std::size_t at, std::size_t end) const {
  require_decodable(at, end);
  std::string value;
  while (at < end) {
    if (text_[at] == '\\') {
      append_utf8(value, read_escape(at, end));
    } else {
      value += text_[at++];
    }
  }
  return value;
}

char32_t Scanner::read_escape(std::size_t& at, std::size_t end) const {
  constexpr std::string_view letters = "ntr\\\"'";
  constexpr std::u32string_view meanings = U"\n\t\r\\\"'";
  if (const std::size_t index = letters.find(text_[at + 1]); index != std::string_view::npos) {
    at += 2;
    return meanings[index];
  }
  if (const std::optional<Character> escaped = code_point_escape(text_.substr(at, end - at))) {
    at += escaped->size;
    return escaped->code;
  }
  reject(at, at + 1, R"(unknown escape; expected `\n`, `\t`, `\r`, `\\`, `\"` or `\u{HEX}`)");
}

void Scanner::require_decodable(std::size_t at, std::size_t end) const {
  while (at < end) {
    const Character character = character_at(text_, at);
    if (character.code == Character::undecodable) {
      reject(at, at + 1, unexpected_character_message(text_, at));
    }
    at += character.size;
  }
}

void Scanner::reject(std::size_t at, std::size_t end, std::string message) const {
  throw LexicalError{{.location = locate(span_between(at, end)), .message = std::move(message)}};
}

void Scanner::expect(std::size_t at, Expectation expectation) {
  if (at < farthest_ || expectation.text.empty()) {
    return;
  }
  if (at > farthest_) {
    farthest_ = at;
    expected_.clear();
  }
  expected_.push_back(expectation);
}

std::string_view Scanner::hint(std::string_view found) const {
  const auto expects = [&](std::string_view text, bool is_verbatim) {
    return std::count(expected_.begin(), expected_.end(), Expectation{text, is_verbatim}) > 0;
  };
  if (found == "#" || (found == "/" && (starts(farthest_ + 1, '/') || starts(farthest_ + 1, '*') ||
                                        text_.substr(0, farthest_).ends_with('/')))) {
    return comment_advice;
  }
  if (expects("|", true) && (found == "'" || found == "(")) {
    return found == "'" ? "; a literal takes double quotes"
                        : "; there are no groups, so give these parts a nonterminal of their own";
  }
  if (!expects("an operator", false)) {
    return "";
  }
  if (found == "=") {
    return "; a test of equality is written `==`";
  }
  if (found == "==" || found == "->" || found == "<-") {
    return expects("=", true) ? "; an equation is written with `=`" : "";
  }
  if (found == "[" && (expects("=", true) || expects(")", true))) {
    return "; write `F(term)` or `F[[ text ]]`";
  }
  if (text_.substr(0, farthest_).ends_with(" not ")) {
    return "; write `not(...)`";
  }
  if (found == "&" || found == "|" || found == "!") {
    return "; the logical operators are `and`, `or` and `not(...)`";
  }
  return "";
}

Diagnostic Scanner::syntax_error() const {
  std::vector<std::string> choices;
  for (const auto& [text, is_verbatim] : expected_) {
    const std::string choice = is_verbatim ? fmt::format("`{}`", text) : std::string(text);
    if (std::find(choices.begin(), choices.end(), choice) == choices.end()) {
      choices.push_back(choice);
    }
  }
  const std::size_t at = farthest_;
  if (at == text_.size()) {
    return {.location = locate(span_between(at, at)),
            .message = fmt::format("expected {}, but the item ends here", one_of(choices))};
  }
  const Punctuation punctuation = punctuation_at(text_, at);
  const std::size_t end = std::max({name_end(text_, at), digits_end(text_, at), punctuation.end});
  const std::string_view found = text_.substr(at, end - at);
  const bool is_printable = end > at + 1 || (text_[at] > ' ' && text_[at] <= '~');
  return {.location = locate(span_between(at, end)),
          .message = is_printable
                         ? fmt::format("expected {}, but found {}{}", one_of(choices),
                                       found == "\"" ? "a string" : fmt::format("`{}`", found),
                                       hint(punctuation.spelling))
                         : unexpected_character_message(text_, at)};
}

} // namespace imi::spec::notation
