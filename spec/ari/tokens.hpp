#pragma once

#include "spec/diagnostic.hpp"

#include <string>
#include <string_view>

namespace imi::spec::ari {

/// Thrown to give up a directive or a term.
struct Mistake {
  Diagnostic diagnostic;
};

enum class TokenKind : std::uint8_t { open, close, comma, name, end };

struct Token {
  TokenKind kind = TokenKind::end;
  std::string name{}; ///< Without its bars, if it is quoted.
  Span span{};
};

/// The tokens of a text, one at a time. A character that starts none is a Mistake.
class Tokens {
public:
  explicit Tokens(SourcePtr source);

  [[nodiscard]] const Token& peek() const { return next_; }
  [[nodiscard]] std::uint32_t last_end() const { return last_end_; }
  /// How many brackets are open.
  [[nodiscard]] std::size_t depth() const { return depth_; }
  Token take();
  bool accept(TokenKind kind);
  /// `wanted` names the token for the message.
  Token expect(TokenKind kind, std::string_view wanted);

  [[nodiscard]] Location locate(Span span) const { return {source_, span}; }
  [[noreturn]] void fail(Span span, std::string message) const;

private:
  void scan();

  SourcePtr source_;
  Token next_{.span = {0, 0}};
  std::uint32_t last_end_ = 0;
  std::size_t depth_ = 0;
};

} // namespace imi::spec::ari
