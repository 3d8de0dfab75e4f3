#pragma once

#include "frontend/lexer/lexer.hpp"
#include "frontend/parser/forest.hpp"
#include "frontend/parser/table.hpp"

#include <span>
#include <vector>

namespace imi::frontend {

/// A parse may take this many steps, and so many more for each token that it has read. A
/// deterministic one takes about five a token.
inline constexpr std::size_t max_parse_steps = 4'000'000;
inline constexpr std::size_t max_parse_steps_per_token = 100;

struct Parse {
  enum class Outcome : std::uint8_t { accepted, rejected, too_ambiguous };

  Outcome outcome = Outcome::accepted;
  Forest forest{};
  std::uint32_t position = 0;     ///< Of the token at which the parse stopped.
  std::vector<Symbol> expected{}; ///< What could have stood in place of a rejected token.
  bool wanted_glue = false;       ///< The rejected token would do, but for the space before it.
};

/// A generalised LR parser for any context-free grammar.
struct Parser {
  explicit Parser(const spec::Grammar& grammar)
      : rules(grammar), precedence(rules), table(build_table(rules, precedence)) {}
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;

  [[nodiscard]] Parse parse(const Sentence& sentence,
                            std::span<const spec::NonterminalId> starts) const;

  const Rules rules;
  const Precedence precedence;
  const Table table;
};

} // namespace imi::frontend
