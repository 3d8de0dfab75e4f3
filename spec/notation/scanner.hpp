#pragma once

#include "spec/diagnostic.hpp"
#include "spec/notation/lexical.hpp"
#include "spec/notation/tree.hpp"

#include <string_view>
#include <vector>

namespace imi::spec::notation {

/// Thrown for a malformed lexeme, which no other alternative could read.
struct LexicalError {
  Diagnostic diagnostic;
};

/// Reads the lexemes of one item for the grammar, and remembers what was wanted at the farthest
/// place that the grammar reached: that is where a syntax error is reported.
class Scanner {
public:
  Scanner(SourcePtr source, Span item);

  /// Skips blanks and gives the offset of the next lexeme.
  std::size_t skip(std::size_t offset) {
    if (offset != skipped_from_) { // Alternatives ask again and again at one place.
      skipped_from_ = offset;
      skipped_to_ = blank_end(text_, offset);
    }
    return skipped_to_;
  }

  // Each of these reads a lexeme at `at` and moves past it, or else gives false.
  bool punctuation(std::size_t& at, std::string_view spelling);
  bool keyword(std::size_t& at, std::string_view word);
  bool name(std::size_t& at, Word& word);
  bool numeral(std::size_t& at, Word& word);
  bool string(std::size_t& at, Word& word);
  /// Strings side by side, joined.
  bool text(std::size_t& at, Word& word);
  bool identifier(std::size_t& at, Word& word);
  bool regex(std::size_t& at, Word& word);
  /// The word has no text, and its span is that of the text inside the brackets.
  bool quotation(std::size_t& at, Word& word);
  bool binary_operator(std::size_t& at, Word& word);
  /// An `if` that starts a conditional, and is not a symbol of that name.
  bool conditional(std::size_t& at, Word& word);
  bool end(std::size_t& at, Word& word);

  struct Expectation {
    std::string_view text;
    bool is_verbatim = false;
    bool operator==(const Expectation&) const = default;
  };
  void expect(std::size_t at, Expectation expectation);
  [[nodiscard]] Diagnostic syntax_error() const;

  /// The span of the lexeme read last.
  [[nodiscard]] Span last() const { return last_; }
  [[nodiscard]] Location locate(Span span) const { return {source_, span}; }

  std::size_t sort_depth = 0;

private:
  bool accept(std::size_t& at, std::size_t end);
  [[nodiscard]] bool starts(std::size_t at, char c) const;
  [[nodiscard]] std::string unescape(std::size_t at, std::size_t end) const;
  char32_t read_escape(std::size_t& at, std::size_t end) const;
  void require_decodable(std::size_t at, std::size_t end) const;
  [[noreturn]] void reject(std::size_t at, std::size_t end, std::string message) const;
  [[nodiscard]] std::string_view hint(std::string_view found) const;

  SourcePtr source_;
  std::string_view text_; ///< Up to the item's end.
  std::size_t skipped_from_ = std::string_view::npos;
  std::size_t skipped_to_ = 0;
  Span last_;
  std::size_t farthest_ = 0;
  std::vector<Expectation> expected_;
};

} // namespace imi::spec::notation
