#pragma once

#include "frontend/grammar/precedence.hpp"
#include "frontend/grammar/rules.hpp"

#include <vector>

namespace imi::frontend {

/// The items in all the states of a grammar's automaton.
inline constexpr std::size_t max_table_items = 10'000'000;

/// A parse of nonterminal n starts in state n.
using StateId = std::uint32_t;

struct Transition {
  Symbol symbol;
  StateId target;
};

struct Reduction {
  RuleId rule;
  std::uint32_t lookahead; ///< A row of Table::lookaheads.
};

struct Continuation {
  RuleId rule;
  std::uint32_t dot;
};

struct State {
  std::vector<Continuation> continuations; ///< The kernel's incomplete items.
  std::vector<Transition> transitions;     ///< Sorted by symbol.
  std::vector<Reduction> reductions;       ///< Sorted by rule.
  bool needs_glue = true;                  ///< No phrase goes on from here after a space.

  /// Absent if there is no such transition.
  [[nodiscard]] StateId after(Symbol symbol) const;
};

/// An LALR(1) table that may keep conflicts. It leaves out the actions that could only lead to
/// barred trees, which makes it deterministic on the usual operator grammars.
struct Table {
  std::vector<State> states;
  BitMatrix lookaheads;
  /// For each rule, the terminals before which the grammar's `shift_wins` stops its reduction.
  BitMatrix displaced;

  [[nodiscard]] bool applies(const Reduction& reduction, Symbol next) const {
    return lookaheads.test(reduction.lookahead, next);
  }
};

/// Throws Refusal past max_table_items.
Table build_table(const Rules& rules, const Precedence& precedence);

/// Whether any state has a choice of actions. If none has, the grammar is unambiguous.
bool has_conflicts(const Table& table, const Rules& rules);

} // namespace imi::frontend
