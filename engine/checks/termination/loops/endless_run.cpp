#include "engine/checks/termination/loops/endless_run.hpp"

#include "engine/checks/search/term_space.hpp"
#include "engine/checks/termination/rules.hpp"
#include "engine/reference/reference_rewriter.hpp"
#include "engine/reference/single_steps.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

constexpr std::size_t instances_tried = 64;

/// The smallest instances of a term, with constructors for its variables.
std::vector<Term> small_instances(const spec::Spec& spec, const Term& call) {
  constexpr std::size_t largest_size = 30;
  const Goal goal = Goal::instances_of(spec.signature, call);
  TermSpace space(spec, Alphabet::constructors);
  const TermSpace::TupleId tuple = space.add_tuple(goal.unknowns);
  std::vector<Term> instances;
  for (std::size_t size = 0; size <= largest_size && instances.size() < instances_tried; ++size) {
    for (std::int64_t index = 0;
         index < space.count(tuple, size) && instances.size() < instances_tried; ++index) {
      const std::vector<Term> values = space.at(tuple, size, index);
      spec::Substitution substitution(spec::variable_bound(call));
      for (std::size_t k = 0; k < values.size(); ++k) {
        substitution[goal.unknowns[k].variable] = values[k];
      }
      instances.push_back(spec::substitute(call, substitution));
    }
  }
  return instances;
}

Settings limited_to(std::uint64_t steps, const Budget& budget) {
  constexpr std::size_t memory_bytes = std::size_t{64} << 20U;
  constexpr std::size_t integer_bits = std::size_t{1} << 16U;
  return {.limits = {steps, memory_bytes, integer_bits, budget.deadline, budget.cancelled},
          .environment = {}};
}

/// The engine's steps from a ground call, until that call is there again.
std::optional<Loop> run_until_recurrence(const spec::Spec& spec, Stepper& stepper,
                                         const Term& start, const Budget& budget) {
  constexpr std::size_t max_steps = 50;
  constexpr std::size_t max_size = 300;
  Derivation derivation;
  Term current = start;
  while (derivation.size() < max_steps && current.size() <= max_size && !budget.exhausted()) {
    const SingleSteps possible = stepper.steps(current, Positions::active);
    if (possible.steps.empty()) {
      break;
    }
    const SingleStep& first = possible.steps.front();
    current = first.result;
    derivation.push_back({current, first.position, first.axiom});
    std::optional<spec::Position> recurrence;
    for_each_active_position(spec.signature, current, [&](const Term& part, const auto& position) {
      if (!recurrence && part == start) {
        recurrence = position;
      }
    });
    if (recurrence) {
      return Loop{{start, {std::move(derivation)}}, *recurrence};
    }
  }
  return std::nullopt;
}

bool could_be_lazy(const spec::Spec& spec, SymbolId symbol, std::size_t index) {
  if (spec.signature.symbol(symbol).kind != spec::SymbolKind::operation) {
    return spec.signature.symbol(symbol).kind == spec::SymbolKind::constructor;
  }
  bool is_dropped = false;
  for (const spec::AxiomId id : spec.axioms_of(symbol)) {
    const spec::Axiom& axiom = spec.axioms[id];
    if (!axiom.left[index].is_variable()) {
      return false;
    }
    bool is_needed = false;
    for_each_active_position(spec.signature, axiom.right, [&](const Term& part, const auto&) {
      is_needed = is_needed || part == axiom.left[index];
    });
    is_dropped = is_dropped || !is_needed;
  }
  return is_dropped;
}

} // namespace

bool engine_follows(const spec::Spec& spec, const Loop& loop, const Budget& budget) {
  constexpr std::uint64_t many_steps = 50'000;
  const auto rewriter = make_reference_rewriter(spec, limited_to(many_steps, budget));
  return std::ranges::any_of(small_instances(spec, loop.witness.term), [&](const Term& instance) {
    const Stop stop = budget.exhausted() ? Stop::time_limit : rewriter->normalize(instance).stop;
    return stop == Stop::step_limit || stop == Stop::memory_limit || stop == Stop::integer_limit;
  });
}

std::optional<Loop> find_recurring_call(const spec::Spec& spec, spec::AxiomId axiom,
                                        const Budget& budget) {
  constexpr std::uint64_t max_condition_steps = 1000;
  const spec::Axiom& source = spec.axioms[axiom];
  if (spec.has_effects(source.left.symbol())) {
    return std::nullopt;
  }
  Stepper stepper(spec, limited_to(max_condition_steps, budget));
  for (const Term& start : small_instances(spec, source.left)) {
    if (auto loop = run_until_recurrence(spec, stepper, start, budget)) {
      return loop;
    }
  }
  return std::nullopt;
}

std::optional<std::pair<SymbolId, std::size_t>> wanting_lazy(const spec::Spec& spec,
                                                             const Loop& loop) {
  std::optional<std::pair<SymbolId, std::size_t>> innermost;
  const Term* context = &loop.last();
  for (const std::uint32_t index : loop.recurrence) {
    if (could_be_lazy(spec, context->symbol(), index)) {
      innermost = {context->symbol(), index};
    }
    context = &(*context)[index];
  }
  return innermost;
}

} // namespace imi::engine::checks::termination
