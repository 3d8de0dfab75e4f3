#include "frontend/parser/table.hpp"

#include "frontend/parser/automaton.hpp"

#include <algorithm>
#include <utility>

namespace imi::frontend {
namespace {

/// For each operator, the terminals that can follow it other than as the start of an operator
/// that bars it. So `a + b` is not reduced before `*`, unless `*` has another use there.
BitMatrix find_operator_follow(const Rules& rules, const Precedence& precedence) {
  BitMatrix plain(rules.nonterminal_count(), rules.terminal_count());
  std::vector<RuleId> operators;
  for (RuleId rule = 0; rule < rules.production_count(); ++rule) {
    if (rules.production(rule).is_internal) {
      continue;
    }
    const std::span<const Symbol> symbols = rules[rule].symbols;
    const bool is_operator = precedence.is_declared(rule) && precedence.opens_left(rule);
    if (is_operator) {
      operators.push_back(rule);
    }
    for (std::size_t i = is_operator ? 1 : 0; i < symbols.size(); ++i) {
      if (!rules.is_terminal(symbols[i])) {
        rules.add_first(symbols.subspan(i + 1), plain, rules.nonterminal_of(symbols[i]));
      }
    }
  }

  BitMatrix follow(rules.production_count(), rules.terminal_count());
  for (RuleId rule = 0; rule < rules.production_count(); ++rule) {
    if (!precedence.is_declared(rule)) {
      continue;
    }
    const spec::NonterminalId own = rules[rule].nonterminal;
    follow.set(rule, end_of_text);
    for (spec::NonterminalId outer = 0; outer < rules.nonterminal_count(); ++outer) {
      if (precedence.can_end_in(rules.symbol_of(outer), own)) {
        follow.unite(rule, plain, outer);
      }
    }
    for (const RuleId outer : operators) {
      const std::span<const Symbol> symbols = rules[outer].symbols;
      if (precedence.can_end_in(symbols[0], own) && !precedence.bars_before(rule, outer)) {
        rules.add_first(symbols.subspan(1), follow, rule);
      }
    }
  }
  return follow;
}

/// Calls `visit(reduction, terminal)` where a shift or an earlier rule's reduction applies too.
template <typename Visit>
void for_each_conflict(const Table& table, const Rules& rules, Visit visit) {
  for (const State& state : table.states) {
    if (state.reductions.empty() || state.reductions.size() + state.transitions.size() == 1) {
      continue;
    }
    for (Symbol next = 0; next < rules.terminal_count(); ++next) {
      bool taken = state.after(next) != absent;
      for (const Reduction& reduction : state.reductions) {
        if (table.applies(reduction, next) && std::exchange(taken, true)) {
          visit(reduction, next);
        }
      }
    }
  }
}

} // namespace

StateId State::after(Symbol symbol) const {
  const auto place =
      std::partition_point(transitions.begin(), transitions.end(),
                           [&](const Transition& other) { return other.symbol < symbol; });
  return place != transitions.end() && place->symbol == symbol ? place->target : absent;
}

Table build_table(const Rules& rules, const Precedence& precedence) {
  Table table = build_automaton(rules, precedence);
  const BitMatrix follow = find_operator_follow(rules, precedence);
  for (const State& state : table.states) {
    for (const Reduction& reduction : state.reductions) {
      if (precedence.is_declared(reduction.rule)) {
        table.lookaheads.intersect(reduction.lookahead, follow, reduction.rule);
      }
      for (const Symbol literal : rules[reduction.rule].not_before) {
        table.lookaheads.reset(reduction.lookahead, literal);
      }
    }
  }
  table.displaced = BitMatrix(rules.size(), rules.terminal_count());
  if (rules.grammar().shift_wins) {
    for_each_conflict(table, rules, [&](const Reduction& loser, Symbol next) {
      if (!rules.is_entry(loser.rule)) {
        table.lookaheads.reset(loser.lookahead, next);
        table.displaced.set(loser.rule, next);
      }
    });
  }
  return table;
}

bool has_conflicts(const Table& table, const Rules& rules) {
  bool found = false;
  for_each_conflict(table, rules, [&](const Reduction&, Symbol) { found = true; });
  return found;
}

} // namespace imi::frontend
