#include "frontend/lexer/lexer.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>

namespace imi::frontend {
namespace {

bool starts_with_letter(std::string_view text) {
  return !text.empty() && spec::is_letter(spec::character_at(text, 0).code);
}

/// The comment that a text starts with. A longer literal wins over a comment's opening, and so
/// does a longer word over an opening such as `REM`.
const spec::Comment* comment_at(const Rules& rules, std::string_view text, Matcher::Match token) {
  const spec::Comment* found = nullptr;
  for (const spec::Comment& comment : rules.grammar().comments) {
    const std::string& open = comment.open;
    const bool in_any_case = rules.grammar().keywords_in_any_case && starts_with_letter(open);
    const bool opens = in_any_case
                           ? spec::fold_case(text.substr(0, open.size())) == spec::fold_case(open)
                           : !open.empty() && text.starts_with(open);
    if (opens && (found == nullptr || open.size() > found->open.size())) {
      found = &comment;
    }
  }
  const bool token_wins = found != nullptr && token.length > found->open.size() &&
                          (rules.is_literal(token.terminal) || starts_with_letter(found->open));
  return token_wins ? nullptr : found;
}

/// Nothing if the comment is never closed.
std::optional<std::size_t> comment_length(const spec::Comment& comment, std::string_view text) {
  if (comment.close.empty()) {
    return std::min(text.find('\n', comment.open.size()), text.size());
  }
  std::size_t depth = 1;
  for (std::size_t offset = comment.open.size(); offset < text.size();) {
    if (text.substr(offset).starts_with(comment.close)) {
      offset += comment.close.size();
      if (--depth == 0) {
        return offset;
      }
    } else if (comment.nested && text.substr(offset).starts_with(comment.open)) {
      offset += comment.open.size();
      ++depth;
    } else {
      ++offset;
    }
  }
  return std::nullopt;
}

/// Where a variable's name at the start of the text could end, shortest first. A `-` or a prime
/// may belong to the name or to the quoted language.
std::vector<std::size_t> name_ends(std::string_view text) {
  std::vector<std::size_t> ends;
  std::size_t offset = 0;
  while (offset < text.size()) {
    const auto [code, size] = spec::character_at(text, offset);
    if (offset > 0 && (code == U'-' || code == U'\'' || code == U'′')) {
      ends.push_back(offset);
    } else if (!spec::is_letter(code) && code != U'_' &&
               (offset == 0 || !(spec::is_digit(code) || spec::is_combining_mark(code)))) {
      break;
    }
    offset += size;
  }
  if (offset > 0) {
    ends.push_back(offset);
  }
  return ends;
}

class Scanner {
public:
  Scanner(const Rules& rules, Matcher& matcher, const spec::Location& text,
          const Lexer::HoleFinder& find_hole)
      : rules_(rules), matcher_(matcher), find_hole_(find_hole), sentence_{.source = text.source},
        offset_(text.span.known() ? text.span.begin : 0),
        rest_(text.span.known() ? sentence_.text(text.span) : text.source->text()) {}

  Sentence scan() {
    const std::uint32_t start = offset_;
    while (!rest_.empty() && !sentence_.error) {
      scan_one();
    }
    if (!sentence_.error) {
      // What is missing at the end is missing just after the last token.
      offset_ = sentence_.lexemes.empty() ? start : sentence_.lexemes.back().span.end;
      emit(end_of_text, 0);
    }
    return std::move(sentence_);
  }

private:
  void scan_one() {
    const Matcher::Match token = matcher_.longest_match(rest_);
    if (const spec::Comment* comment = comment_at(rules_, rest_, token)) {
      skip_comment(*comment);
    } else if (find_hole_ && (take_hole(token.length) || (token.length == 0 && take_escaped()))) {
      return;
    } else if (token.length > 0) {
      emit(token.terminal, token.length);
    } else if (const auto [code, size] = spec::character_at(rest_, 0); spec::is_space(code)) {
      skip(size);
      after_space_ = true;
    } else {
      fail_at_character(token.examined);
    }
  }

  void skip_comment(const spec::Comment& comment) {
    if (const std::optional<std::size_t> length = comment_length(comment, rest_)) {
      skip(*length);
      after_space_ = true;
    } else {
      fail(comment.open.size(),
           fmt::format("this comment is never closed: \"{}\" is missing", comment.close));
    }
  }

  /// A variable of a sort that the grammar has is a hole, unless it only starts a longer token.
  bool take_hole(std::size_t token_length) {
    const std::vector<std::size_t> ends = name_ends(rest_);
    for (auto end = ends.rbegin(); end != ends.rend() && *end >= token_length; ++end) {
      std::optional<spec::SortedTerm> hole =
          find_hole_(spec::normalise_name(rest_.substr(0, *end)), span_of(*end));
      if (hole && has_symbol_of(hole->sort)) {
        emit(invalid_token, *end);
        sentence_.lexemes.back().hole = static_cast<std::uint32_t>(sentence_.holes.size());
        sentence_.holes.push_back(std::move(*hole));
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool has_symbol_of(spec::SortId sort) const {
    for (Symbol symbol = rules_.symbol_count(); symbol-- > 0;) {
      if (rules_.accepts(symbol, sort) &&
          (!rules_.is_terminal(symbol) || rules_.is_in_use(symbol))) {
        return true;
      }
    }
    return false;
  }

  bool take_escaped() {
    const Matcher::Match token =
        rest_[0] == '\\' ? matcher_.longest_match(rest_.substr(1)) : Matcher::Match{};
    if (token.length > 0) {
      skip(1);
      emit(token.terminal, token.length);
    }
    return token.length > 0;
  }

  /// Some token went on for `examined` bytes, but none ended.
  void fail_at_character(std::size_t examined) {
    if (examined < rest_.size() &&
        spec::character_at(rest_, examined).code == spec::Character::undecodable) {
      skip(examined);
    } else if (examined > 0 && (rest_[0] == '"' || rest_[0] == '\'' || rest_[0] == '`')) {
      fail(1, fmt::format("the text that this {} opens is malformed or never closed", rest_[0]));
      return;
    }
    fail(spec::character_at(rest_, 0).size, spec::unexpected_character_message(rest_, 0));
  }

  void fail(std::size_t length, std::string message) {
    sentence_.error = {.location = {sentence_.source, span_of(length)},
                       .message = std::move(message)};
    emit(invalid_token, length);
  }

  [[nodiscard]] spec::Span span_of(std::size_t length) const {
    return {offset_, offset_ + static_cast<std::uint32_t>(length)};
  }

  void emit(Symbol terminal, std::size_t length) {
    sentence_.lexemes.push_back(
        {.terminal = terminal, .span = span_of(length), .after_space = after_space_});
    after_space_ = false;
    skip(length);
  }

  void skip(std::size_t length) {
    rest_.remove_prefix(length);
    offset_ += static_cast<std::uint32_t>(length);
  }

  const Rules& rules_;
  Matcher& matcher_;
  const Lexer::HoleFinder& find_hole_;
  Sentence sentence_;
  std::uint32_t offset_;
  std::string_view rest_;
  bool after_space_ = false;
};

} // namespace

Lexer::Lexer(const Rules& rules, spec::Diagnostics& diagnostics) : rules_(rules) {
  const auto letter_case =
      rules.grammar().keywords_in_any_case ? LetterCase::any : LetterCase::exact;
  for (Symbol terminal = 0; terminal < rules.terminal_count(); ++terminal) {
    if (rules.is_literal(terminal) && rules.is_in_use(terminal)) {
      try {
        matcher_.add(literal_regex(rules.literal(terminal), letter_case), terminal);
      } catch (const RegexError&) {
        spec::refuse_at_limit(rules.grammar().nonterminals.front().location,
                              fmt::format("a literal has over {} characters", max_regex_size));
      }
    }
  }
  for (Symbol terminal = first_token_class; rules.is_token_class(terminal); ++terminal) {
    const spec::TokenClass& token = rules.token_class(terminal);
    try {
      const Regex pattern = parse_regex(token.pattern);
      if (pattern.matches_empty() && !rules.grammar().shift_wins) {
        throw RegexError("it matches the empty text");
      }
      if (rules.is_in_use(terminal)) {
        matcher_.add(pattern, terminal);
      }
    } catch (const RegexError& error) {
      const std::string message =
          fmt::format("bad regular expression for {}: {}", token.name, error.what());
      diagnostics.error(token.location, message).is_limit = error.is_limit;
    }
  }
}

Sentence Lexer::scan(const spec::Location& text, const HoleFinder& find_hole) const {
  const std::lock_guard lock(mutex_);
  return Scanner(rules_, matcher_, text, find_hole).scan();
}

Matcher::Match Lexer::first_token(std::string_view text) const {
  const std::lock_guard lock(mutex_);
  const Matcher::Match token = matcher_.longest_match(text);
  return comment_at(rules_, text, token) == nullptr ? token : Matcher::Match{};
}

} // namespace imi::frontend
