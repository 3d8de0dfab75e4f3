#pragma once

#include "spec/signature.hpp"
#include "spec/term.hpp"

#include <optional>
#include <string>
#include <vector>

namespace imi::spec {

using NonterminalId = std::uint32_t;

/// How a token's text becomes a literal of its sort.
enum class TokenMeaning : std::uint8_t { identifier, integer, verbatim, quoted };

struct TokenClass {
  std::string name;
  SortId sort = id_sort;
  TokenMeaning meaning = TokenMeaning::identifier;
  std::string pattern; ///< A regular expression.
  Location location{};
};

struct Comment {
  std::string open;
  std::string close; ///< Empty for a comment that ends with its line.
  bool nested = false;
};

struct Nonterminal {
  std::string name;
  SortId sort = any_sort; ///< Several may share one: lists, and LBNF's precedence levels.
  Location location{};
  bool is_generated = false; ///< Stands for `X*`, `X?` or the like.
  std::vector<std::string> allowed_warnings{};
};

struct GrammarSymbol {
  enum class Kind : std::uint8_t { literal, token, nonterminal };
  Kind kind = Kind::literal;
  std::uint32_t index = 0; ///< Of the token class or the nonterminal.
  std::string text{};      ///< Of the literal.
  bool glued = false;      ///< No space or comment may come before it.
};

enum class Associativity : std::uint8_t { unspecified, left, right, none };

struct Production {
  NonterminalId nonterminal = 0;
  std::vector<GrammarSymbol> symbols;
  /// The term to build. Variable i is the value of the i-th symbol that is not a literal, so a
  /// bracket production's action is variable 0.
  Term action;
  std::optional<int> priority{}; ///< Higher binds tighter.
  Associativity associativity = Associativity::unspecified;
  std::vector<std::string> not_before{}; ///< Literals that may not follow the phrase.
  bool is_internal = false;              ///< Printed, but never parsed.
  Location location{};
  std::vector<std::string> allowed_warnings{};
};

struct Grammar {
  std::vector<Nonterminal> nonterminals;
  std::vector<Production> productions;
  std::vector<TokenClass> tokens; ///< Of two that match equally far, the earlier wins.
  std::vector<Comment> comments;
  NonterminalId start = 0;
  bool keywords_in_any_case = false;
  bool shift_wins = false; ///< Conflicts are resolved as an LALR parser generator does.

  [[nodiscard]] bool empty() const { return nonterminals.empty(); }
};

} // namespace imi::spec
