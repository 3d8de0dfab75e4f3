#pragma once

#include "frontend/grammar/rules.hpp"
#include "frontend/lexer/matcher.hpp"
#include "spec/diagnostic.hpp"
#include "spec/load.hpp"

#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

namespace imi::frontend {

struct Lexeme {
  Symbol terminal = invalid_token; ///< Stays invalid in a hole.
  spec::Span span{};
  std::uint32_t hole = absent; ///< An index into Sentence::holes.
  bool after_space = false;
};

/// A text cut into tokens. The last is the end of the text or, after an error, invalid.
struct Sentence {
  spec::SourcePtr source;
  std::vector<Lexeme> lexemes{};
  std::vector<spec::SortedTerm> holes{};
  std::optional<spec::Diagnostic> error{};

  [[nodiscard]] std::string_view text(spec::Span span) const {
    return source->text().substr(span.begin, span.end - span.begin);
  }
  /// Whether a space or comment comes before a token. One that delimits a hole does not count.
  [[nodiscard]] bool is_apart(std::uint32_t position) const {
    return position > 0 && lexemes[position].after_space && lexemes[position].hole == absent &&
           lexemes[position - 1].hole == absent;
  }
  /// Of the tokens from `begin` up to `end`.
  [[nodiscard]] spec::Span span(std::uint32_t begin, std::uint32_t end) const {
    const std::uint32_t start = lexemes[begin].span.begin;
    return {start, begin == end ? start : lexemes[end - 1].span.end};
  }
};

/// Threads may share one.
class Lexer {
public:
  using HoleFinder = decltype(spec::Quotation::hole);

  /// Reports the grammar's bad regular expressions.
  Lexer(const Rules& rules, spec::Diagnostics& diagnostics);

  /// An unknown span stands for the whole source. Only a quotation has a hole finder.
  [[nodiscard]] Sentence scan(const spec::Location& text, const HoleFinder& find_hole = {}) const;
  /// The token that a text starts with; an invalid one if it starts with a comment.
  [[nodiscard]] Matcher::Match first_token(std::string_view text) const;

private:
  const Rules& rules_;
  mutable std::mutex mutex_; ///< Matching fills the matcher's cache.
  mutable Matcher matcher_;
};

} // namespace imi::frontend
