#include "engine/checks/termination/orders/path_encoding.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

/// The most arguments of one symbol that are compared.
constexpr std::size_t max_turns = 6;

} // namespace

void PathEncoding::require_partial_permutation(UnknownStatus& status) {
  const auto require_at_most_one = [&](const std::vector<Expr>& choices) {
    Expr earlier = solver_.truth(false);
    for (const Expr choice : choices) {
      solver_.require(solver_.negation(solver_.all({earlier, choice})));
      earlier = solver_.any({earlier, choice});
    }
  };
  for (std::size_t turn = 0; turn < status.turns.size(); ++turn) {
    require_at_most_one(status.turns[turn]);
    if (turn > 0) {
      solver_.require(
          solver_.implies(solver_.any(status.turns[turn]), solver_.any(status.turns[turn - 1])));
    }
  }
  for (std::size_t argument = 0; argument < status.compared.size(); ++argument) {
    std::vector<Expr> turns;
    for (const std::vector<Expr>& turn : status.turns) {
      turns.push_back(turn[argument]);
    }
    require_at_most_one(turns);
    status.compared[argument] = solver_.any(turns);
  }
}

const PathEncoding::UnknownStatus& PathEncoding::status(SymbolId symbol) {
  const auto [entry, is_new] = statuses_.try_emplace(symbol);
  UnknownStatus& status = entry->second;
  if (!is_new) {
    return status;
  }
  const std::size_t arity = vocabulary_.arity(symbol);
  status.precedence = levels_.fresh(0, precedence_levels - 1);
  status.collapses = arity == 0 ? solver_.truth(false) : solver_.fresh_boolean();
  status.compared.resize(arity);
  status.turns.assign(std::min(arity, max_turns), std::vector<Expr>(arity));
  for (std::vector<Expr>& turn : status.turns) {
    std::ranges::generate(turn, [&] { return solver_.fresh_boolean(); });
  }
  require_partial_permutation(status);
  for (std::size_t turn = 0; turn < std::min<std::size_t>(arity, 2); ++turn) {
    const Expr taken = solver_.any(status.turns[turn]);
    solver_.require(solver_.implies(status.collapses, turn == 0 ? taken : solver_.negation(taken)));
  }
  for (std::size_t argument = 0; algebra_ != nullptr && argument < arity; ++argument) {
    solver_.require(
        solver_.implies(status.compared[argument],
                        solver_.choice(status.collapses, algebra_->is_projection(symbol, argument),
                                       algebra_->is_above(symbol, argument))));
  }
  return status;
}

Inequality PathEncoding::compare(const Term& left, const Term& right) {
  if (left == right) {
    spec::for_each_symbol(left, [&](SymbolId symbol) { status(symbol); });
    return {solver_.truth(true), solver_.truth(false)};
  }
  auto& against = results_[left];
  if (const auto known = against.find(right); known != against.end()) {
    return known->second;
  }
  if (budget_.exhausted()) {
    throw TooLarge{};
  }
  const Inequality result = compare_afresh(left, right);
  return against[right] = result;
}

Inequality
PathEncoding::for_some_argument(const Term& term,
                                const std::function<Inequality(const Term&)>& compare_with) {
  std::vector<Expr> weak;
  std::vector<Expr> strict;
  for (std::size_t index = 0; index < term.arguments().size(); ++index) {
    const Inequality result = compare_with(term[index]);
    weak.push_back(solver_.all({compares(term.symbol(), index), result.weak}));
    strict.push_back(solver_.all({compares(term.symbol(), index), result.strict}));
  }
  return {solver_.any(weak), solver_.any(strict)};
}

Inequality PathEncoding::compare_afresh(const Term& left, const Term& right) {
  Inequality result = compare_paths(left, right);
  if (algebra_ != nullptr) {
    const Inequality weights = algebra_->compare(left, right);
    result = {solver_.any({weights.strict, solver_.all({weights.weak, result.weak})}),
              solver_.any({weights.strict, solver_.all({weights.weak, result.strict})})};
  }
  const auto unless_collapsed = [&](const Term& term, const auto& compare_with) {
    if (!term.is_variable()) {
      const Expr collapses = status(term.symbol()).collapses;
      const Inequality part = for_some_argument(term, compare_with);
      const auto pick = [&](Expr then, Expr otherwise) {
        return solver_.any({solver_.all({collapses, then}),
                            solver_.all({solver_.negation(collapses), otherwise})});
      };
      result = {pick(part.weak, result.weak), pick(part.strict, result.strict)};
    }
  };
  unless_collapsed(right, [&](const Term& part) { return compare(left, part); });
  unless_collapsed(left, [&](const Term& part) { return compare(part, right); });
  return result;
}

Inequality PathEncoding::compare_precedences(SymbolId high, SymbolId low) {
  const auto [entry, is_new] =
      precedences_.try_emplace({high, low}, Inequality{solver_.truth(true), solver_.truth(false)});
  if (is_new && high != low) {
    entry->second = {levels_.at_least(status(high).precedence, status(low).precedence),
                     levels_.at_least(status(high).precedence, status(low).precedence, 1)};
  }
  return entry->second;
}

Inequality PathEncoding::compare_paths(const Term& left, const Term& right) {
  const Expr by_argument =
      for_some_argument(left, [&](const Term& part) { return compare(part, right); }).weak;
  if (left.is_variable() || right.is_variable()) {
    return {by_argument, by_argument};
  }
  std::vector<Expr> conditions;
  for (std::size_t index = 0; index < right.arguments().size(); ++index) {
    conditions.push_back(
        solver_.implies(compares(right.symbol(), index), compare(left, right[index]).strict));
  }
  const Inequality precedence = compare_precedences(left.symbol(), right.symbol());
  conditions.push_back(precedence.weak);
  const Expr dominates = solver_.all(conditions);
  const Inequality arguments = compare_arguments(left, right);
  const auto given = [&](Expr by_arguments) {
    return solver_.any(
        {by_argument, solver_.all({dominates, solver_.any({precedence.strict, by_arguments})})});
  };
  return {given(arguments.weak), given(arguments.strict)};
}

/// Lexicographically, built from the last turn to the first.
Inequality PathEncoding::compare_arguments(const Term& left, const Term& right) {
  const auto& high = status(left.symbol()).turns;
  const auto& low = status(right.symbol()).turns;
  const auto takes = [&](const auto& turns, std::size_t turn) {
    return turn < turns.size() ? solver_.any(turns[turn]) : solver_.truth(false);
  };
  const std::size_t shared = std::min(high.size(), low.size());
  const Expr low_ends = solver_.negation(takes(low, shared));
  Inequality rest{low_ends, solver_.all({low_ends, takes(high, shared)})};
  for (std::size_t turn = shared; turn-- > 0;) {
    std::vector<Expr> weak;
    std::vector<Expr> strict;
    for (std::size_t i = 0; i < high[turn].size(); ++i) {
      for (std::size_t j = 0; j < low[turn].size(); ++j) {
        if (i == j || left.symbol() != right.symbol()) {
          const Inequality result = compare(left[i], right[j]);
          weak.push_back(solver_.all({high[turn][i], low[turn][j], result.weak}));
          strict.push_back(solver_.all({high[turn][i], low[turn][j], result.strict}));
        }
      }
    }
    const Expr ends = solver_.negation(takes(low, turn));
    const Expr ties = solver_.any(weak);
    const Expr wins = solver_.any(strict);
    rest = {solver_.any({ends, wins, solver_.all({ties, rest.weak})}),
            solver_.any(
                {solver_.all({ends, takes(high, turn)}), wins, solver_.all({ties, rest.strict})})};
  }
  return rest;
}

std::map<SymbolId, Status> PathEncoding::decode() {
  std::map<SymbolId, Status> statuses;
  for (const auto& [symbol, unknown] : statuses_) {
    Status found{levels_.value(unknown.precedence), {}, solver_.holds(unknown.collapses)};
    for (const std::vector<Expr>& turn : unknown.turns) {
      for (std::size_t argument = 0; argument < turn.size(); ++argument) {
        if (solver_.holds(turn[argument])) {
          found.arguments.push_back(argument);
        }
      }
    }
    statuses.emplace(symbol, std::move(found));
  }
  return statuses;
}

} // namespace imi::engine::checks::termination
