#pragma once

#include "frontend/parser/parser.hpp"
#include "spec/substitution.hpp"

#include <optional>
#include <unordered_map>
#include <vector>

namespace imi::frontend {

/// What stands around a phrase, as far as that can change how it is read.
struct Surroundings {
  RuleId left = absent;        ///< The operator whose last operand the phrase begins.
  RuleId right = absent;       ///< The operator whose first operand the phrase ends.
  Symbol next = invalid_token; ///< The token after it.

  bool operator==(const Surroundings&) const = default;
};

/// A rule with which to print a term, and the terms for its parts.
struct Plan {
  RuleId rule = absent;
  spec::Substitution parts{};
};

/// Picks the rule that prints a term as a nonterminal. That is one that builds the term, if the
/// result would be read back rightly; or else the first on the way with the fewest brackets.
class Planner {
public:
  explicit Planner(const Parser& parser);

  /// Where no brackets would help, the surroundings are ignored. Nothing if no rule builds it.
  [[nodiscard]] std::optional<Plan> plan(const spec::Term& term, Symbol nonterminal,
                                         const Surroundings& around) const;
  /// The surroundings of a rule's part.
  [[nodiscard]] Surroundings within(RuleId rule, std::size_t position,
                                    const Surroundings& around) const;

private:
  void classify(RuleId rule);
  void find_descendants();
  void find_brackets();
  [[nodiscard]] std::optional<Plan> search(const spec::Term& term, Symbol nonterminal,
                                           const Surroundings& around) const;
  [[nodiscard]] std::optional<Plan> build(const spec::Term& term, Symbol nonterminal,
                                          const Surroundings& around) const;
  [[nodiscard]] bool fits(RuleId rule, const Surroundings& around) const;
  [[nodiscard]] bool ends_safely(Plan last, Symbol next) const;
  [[nodiscard]] bool may_precede(RuleId rule, Symbol next) const;
  [[nodiscard]] bool are_ambiguous(RuleId left, RuleId right) const;

  const Parser& parser_;
  const Rules& rules_;
  /// By the head of their action, those with the most specific one first.
  std::unordered_map<spec::SymbolId, std::vector<RuleId>> builders_;
  /// By nonterminal, the rules that leave no node.
  std::vector<std::vector<RuleId>> wrappers_;
  /// For each nonterminal, those that it derives alone, and those that it derives alone or at the
  /// end of another family's phrase.
  BitMatrix renames_;
  BitMatrix trails_;
  std::vector<bool> has_brackets_;  ///< By nonterminal.
  std::vector<bool> is_restricted_; ///< By terminal: some rule may not come before it.
};

} // namespace imi::frontend
