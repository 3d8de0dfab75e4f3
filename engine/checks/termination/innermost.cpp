#include "engine/checks/termination/innermost.hpp"

#include "engine/checks/termination/usable.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

/// Rewrites innermost while the fuel lasts and the terms stay small.
Term reduce_a_little(const RuleSet& rules, const Term& term, std::size_t& fuel) {
  constexpr std::size_t max_size = 200;
  if (!term.is_application() || term.size() > max_size || fuel == 0) {
    return term;
  }
  std::vector<Term> arguments;
  for (const Term& argument : term.arguments()) {
    arguments.push_back(reduce_a_little(rules, argument, fuel));
  }
  Term reduced = Term::apply(term.symbol(), arguments);
  for (const std::size_t index : rules.rooted_at(term.symbol())) {
    if (const auto bindings = spec::match(rules[index].left, reduced); bindings && fuel > 0) {
      return reduce_a_little(rules, spec::substitute(rules[index].right, *bindings), --fuel);
    }
  }
  return reduced;
}

bool overlap_joins(const RuleSet& rules, const Rule& outer, const spec::Position& position,
                   const Rule& other) {
  const Rule inner = other.shifted(outer.variable_bound());
  const auto unifier = spec::unify(spec::subterm_at(outer.left, position), inner.left);
  const auto reduct = [&](const Term& term) {
    std::size_t fuel = 30;
    return reduce_a_little(rules, spec::substitute(term, *unifier), fuel);
  };
  return !unifier ||
         reduct(outer.right) == reduct(spec::replace_at(outer.left, position, inner.right));
}

} // namespace

bool is_locally_confluent(const RuleSet& rules, const Budget& budget) {
  for (const Rule& outer : rules.all()) {
    for (const spec::Position& position : spec::function_positions(outer.left)) {
      for (const std::size_t index : rules.unifying(spec::subterm_at(outer.left, position))) {
        const bool is_itself = &rules[index] == &outer && position.empty();
        if (!is_itself && !overlap_joins(rules, outer, position, rules[index])) {
          return false;
        }
      }
    }
    if (budget.exhausted()) {
      return false;
    }
  }
  return true;
}

std::optional<Simplification> switch_to_innermost(const Problem& problem) {
  const auto is_overlapped = [&](const Rule& pair) {
    return spec::any_subterm(
        pair.left, [&](const Term& part) { return !problem.rules->unifying(part).empty(); });
  };
  if (std::ranges::any_of(problem.pairs, is_overlapped)) {
    return std::nullopt;
  }
  return Simplification{{{problem.pairs, problem.rules, Strategy::innermost, problem.rules}},
                        "innermost chains",
                        problem.pairs,
                        "only innermost chains matter, as the rules are locally confluent and "
                        "overlap none of these"};
}

Problem restrict_to_usable(Problem problem) {
  std::vector<Rule> usable;
  split_off(problem.rules->all(), UsableRules(problem).flags(), usable);
  problem.rules = std::make_shared<RuleSet>(std::move(usable));
  return problem;
}

} // namespace imi::engine::checks::termination
