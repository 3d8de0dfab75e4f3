#pragma once

#include "frontend/grammar/bit_matrix.hpp"
#include "spec/grammar.hpp"

#include <limits>
#include <span>
#include <string>
#include <vector>

namespace imi::frontend {

/// Terminals come first: the two below, the token classes and the literals. Nonterminals follow.
using Symbol = std::uint32_t;
inline constexpr Symbol end_of_text = 0;
inline constexpr Symbol invalid_token = 1;
inline constexpr Symbol first_token_class = 2;

/// The grammar's productions keep their numbers. After them, each nonterminal has an entry rule,
/// which derives just that nonterminal, so that a parse can start anywhere.
using RuleId = std::uint32_t;

/// Stands for any missing index.
inline constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();

struct Rule {
  spec::NonterminalId nonterminal = 0;
  std::vector<Symbol> symbols{};
  std::vector<Symbol> not_before{};
  bool has_glue = false;
};

/// A grammar with its symbols numbered, and with the textbook's nullable and FIRST sets.
class Rules {
public:
  explicit Rules(const spec::Grammar& grammar);

  [[nodiscard]] const spec::Grammar& grammar() const { return grammar_; }
  [[nodiscard]] RuleId size() const { return static_cast<RuleId>(rules_.size()); }
  [[nodiscard]] const Rule& operator[](RuleId rule) const { return rules_[rule]; }
  /// The rules that the parser uses, so neither internal productions nor entry rules.
  [[nodiscard]] const std::vector<RuleId>& of(spec::NonterminalId nonterminal) const {
    return alternatives_[nonterminal];
  }

  [[nodiscard]] RuleId production_count() const {
    return static_cast<RuleId>(grammar_.productions.size());
  }
  [[nodiscard]] RuleId entry(spec::NonterminalId start) const { return production_count() + start; }
  [[nodiscard]] bool is_entry(RuleId rule) const { return rule >= production_count(); }
  /// Requires !is_entry(rule).
  [[nodiscard]] const spec::Production& production(RuleId rule) const {
    return grammar_.productions[rule];
  }
  [[nodiscard]] bool is_glued(RuleId rule, std::size_t position) const {
    return rules_[rule].has_glue && production(rule).symbols[position].glued;
  }
  /// Whether the rule derives just one nonterminal.
  [[nodiscard]] bool is_chain(RuleId rule) const {
    return rules_[rule].symbols.size() == 1 && !is_terminal(rules_[rule].symbols[0]);
  }

  [[nodiscard]] Symbol terminal_count() const { return terminal_count_; }
  [[nodiscard]] std::uint32_t nonterminal_count() const {
    return static_cast<std::uint32_t>(alternatives_.size());
  }
  [[nodiscard]] Symbol symbol_count() const { return terminal_count_ + nonterminal_count(); }
  [[nodiscard]] bool is_terminal(Symbol symbol) const { return symbol < terminal_count_; }
  [[nodiscard]] bool is_literal(Symbol symbol) const {
    return symbol >= first_literal_ && symbol < terminal_count_;
  }
  [[nodiscard]] bool is_token_class(Symbol symbol) const {
    return symbol >= first_token_class && symbol < first_literal_;
  }
  /// Whether a rule that the parser uses has this terminal.
  [[nodiscard]] bool is_in_use(Symbol terminal) const { return in_use_[terminal]; }
  [[nodiscard]] Symbol symbol_of(spec::NonterminalId id) const { return terminal_count_ + id; }
  [[nodiscard]] spec::NonterminalId nonterminal_of(Symbol symbol) const {
    return symbol - terminal_count_;
  }
  [[nodiscard]] const std::string& literal(Symbol symbol) const {
    return literals_[symbol - first_literal_];
  }
  [[nodiscard]] const spec::TokenClass& token_class(Symbol symbol) const {
    return grammar_.tokens[symbol - first_token_class];
  }
  /// Whether a term of the sort may stand for the symbol.
  [[nodiscard]] bool accepts(Symbol symbol, spec::SortId sort) const;
  /// As messages give it: a literal is in quotes.
  [[nodiscard]] std::string name(Symbol symbol) const;

  [[nodiscard]] bool is_nullable(std::span<const Symbol> symbols) const;
  /// Adds the terminals that can begin the symbols to a row.
  void add_first(std::span<const Symbol> symbols, BitMatrix& sets, std::size_t row) const;

private:
  void number_symbols();
  void find_nullable();
  void find_first();

  const spec::Grammar& grammar_;
  std::vector<Rule> rules_;
  std::vector<std::vector<RuleId>> alternatives_;
  std::vector<std::string> literals_;
  Symbol first_literal_;
  Symbol terminal_count_ = 0;
  std::vector<bool> in_use_;
  std::vector<bool> nullable_; ///< By symbol.
  BitMatrix first_;            ///< By nonterminal.
};

} // namespace imi::frontend
