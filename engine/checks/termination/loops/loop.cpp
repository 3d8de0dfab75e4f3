#include "engine/checks/termination/loops/loop.hpp"

#include "engine/checks/search/goal.hpp"
#include "engine/checks/termination/rules.hpp"
#include "engine/reference/single_steps.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

bool recurs_at(const spec::Signature& signature, const Term& start, const Term& last,
               const spec::Position& recurrence) {
  bool recurs = false;
  for_each_active_position(signature, last, [&](const Term& part, const spec::Position& position) {
    recurs = recurs || (position == recurrence && spec::match(start, part));
  });
  return recurs;
}

enum class Repair : std::uint8_t { none_needed, made, impossible };

/// Walks both terms as matching does, and at the first obstacle extends `repair` to remove it.
Repair repair_match(const Term& general, const Term& special, spec::Substitution& bindings,
                    spec::Substitution& repair, VariableId fresh) {
  const auto by_unifying = [&](const Term& a, const Term& b) {
    return spec::unify(a, b, repair) ? Repair::made : Repair::impossible;
  };
  if (general.is_variable()) {
    Term& bound = bindings[general.variable_id()];
    bound = bound ? bound : special;
    return bound == special ? Repair::none_needed : by_unifying(bound, special);
  }
  if (special.is_variable()) {
    return by_unifying(special, spec::shift_variables(general, fresh));
  }
  if (clash(general, special)) {
    return Repair::impossible;
  }
  for (std::size_t index = 0; index < general.arguments().size(); ++index) {
    const Repair result = repair_match(general[index], special[index], bindings, repair, fresh);
    if (result != Repair::none_needed) {
      return result;
    }
  }
  return Repair::none_needed;
}

} // namespace

std::optional<Loop> replay_loop(const spec::Spec& spec, const Term& start,
                                const std::vector<PlannedStep>& steps,
                                const spec::Position& recurrence) {
  auto variables = infer_variables(spec.signature, start);
  if (!variables || steps.empty()) {
    return std::nullopt;
  }
  constexpr std::uint64_t max_condition_steps = 1000;
  Settings settings;
  settings.limits.steps = max_condition_steps;
  Stepper stepper(spec, settings);
  Derivation derivation;
  Term current = start;
  for (const PlannedStep& planned : steps) {
    const std::vector<SingleStep> possible = current.size() <= max_axiom_depth
                                                 ? stepper.steps(current, Positions::active).steps
                                                 : std::vector<SingleStep>{};
    const auto taken = std::ranges::find_if(possible, [&](const SingleStep& step) {
      return step.axiom == planned.axiom && step.position == planned.position;
    });
    if (taken == possible.end()) {
      return std::nullopt;
    }
    current = taken->result;
    derivation.push_back({current, planned.position, planned.axiom});
  }
  if (!recurs_at(spec.signature, start, current, recurrence)) {
    return std::nullopt;
  }
  return Loop{{start, {std::move(derivation)}, *std::move(variables)}, recurrence};
}

std::optional<spec::Substitution> semi_unify(const Term& general, const Term& special) {
  constexpr int max_repairs = 6;
  constexpr std::size_t max_size = 200;
  if (clash(general, special)) {
    return std::nullopt;
  }
  const VariableId bound = std::max(spec::variable_bound(general), spec::variable_bound(special));
  spec::Substitution total = distinct_variables(bound);
  Term a = general;
  Term b = special;
  for (int round = 0; round <= max_repairs && a.size() + b.size() <= max_size; ++round) {
    const VariableId fresh = std::max(spec::variable_bound(a), spec::variable_bound(b));
    spec::Substitution bindings(fresh);
    spec::Substitution repair;
    const Repair result = repair_match(a, b, bindings, repair, fresh);
    if (result == Repair::none_needed) {
      return total;
    }
    if (result == Repair::impossible) {
      break;
    }
    a = spec::substitute(a, repair);
    b = spec::substitute(b, repair);
    for (Term& term : total) {
      term = spec::substitute(term, repair);
    }
  }
  return spec::unify(general, special);
}

} // namespace imi::engine::checks::termination
