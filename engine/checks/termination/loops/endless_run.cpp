#include "engine/checks/termination/loops/endless_run.hpp"

#include "engine/checks/termination/rules.hpp"
#include "engine/reference/reference_rewriter.hpp"
#include "engine/reference/single_steps.hpp"

#include <algorithm>
#include <random>

namespace imi::engine::checks::termination {
namespace {

constexpr std::size_t instances_tried = 24;

/// A few of the shallowest values of each sort.
class SmallValues {
public:
  explicit SmallValues(const spec::Signature& signature) : values_(signature.sort_count()) {
    values_[spec::nat_sort] = {Term::integer(0), Term::integer(1), Term::integer(2)};
    values_[spec::int_sort] = {Term::integer(0), Term::integer(1), Term::integer(-1)};
    values_[spec::id_sort] = {Term::identifier("a"), Term::identifier("b")};
    values_[spec::string_sort] = {Term::string(""), Term::string("a")};
    for (bool grew = true; grew;) {
      grew = false;
      for (spec::SortId sort = 0; sort < signature.sort_count(); ++sort) {
        for (const SymbolId constructor : signature.sort(sort).constructors) {
          grew = add(signature.symbol(constructor), constructor) || grew;
        }
      }
    }
  }

  /// The first instance is of the smallest values, and later ones of random values. Null if a sort
  /// has none.
  Term instance(const Term& term, std::span<const spec::Variable> variables, std::size_t number) {
    spec::Substitution values(variables.size());
    for (const VariableId variable : spec::variables_of(term)) {
      const std::vector<Term>& choices = values_[variables[variable].sort];
      if (choices.empty()) {
        return {};
      }
      values[variable] = choices[number == 0 ? 0 : random_() % choices.size()];
    }
    return spec::substitute(term, values);
  }

private:
  bool add(const spec::Symbol& symbol, SymbolId constructor) {
    constexpr std::size_t values_per_sort = 6;
    std::vector<Term> arguments;
    for (const spec::Parameter& parameter : symbol.parameters) {
      if (values_[parameter.sort].empty()) {
        return false;
      }
      arguments.push_back(values_[parameter.sort].back());
    }
    const Term value = Term::apply(constructor, arguments);
    std::vector<Term>& known = values_[symbol.result];
    if (known.size() >= values_per_sort || value.size() > max_axiom_depth ||
        std::ranges::count(known, value) > 0) {
      return false;
    }
    known.push_back(value);
    return true;
  }

  std::vector<std::vector<Term>> values_;
  std::minstd_rand random_;
};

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
  SmallValues values(spec.signature);
  const std::size_t count = loop.witness.term.is_ground() ? 1 : instances_tried;
  for (std::size_t number = 0; number < count && !budget.exhausted(); ++number) {
    const Term instance = values.instance(loop.witness.term, loop.witness.variables, number);
    const Stop stop = instance ? rewriter->normalize(instance).stop : Stop::normal_form;
    if (stop == Stop::step_limit || stop == Stop::memory_limit || stop == Stop::integer_limit) {
      return true;
    }
  }
  return false;
}

std::optional<Loop> find_recurring_call(const spec::Spec& spec, spec::AxiomId axiom,
                                        const Budget& budget) {
  constexpr std::uint64_t max_condition_steps = 1000;
  const spec::Axiom& source = spec.axioms[axiom];
  if (spec.has_effects(source.left.symbol())) {
    return std::nullopt;
  }
  Stepper stepper(spec, limited_to(max_condition_steps, budget));
  SmallValues values(spec.signature);
  for (std::size_t number = 0; number < instances_tried; ++number) {
    const Term start = values.instance(source.left, source.variables, number);
    if (auto loop = start ? run_until_recurrence(spec, stepper, start, budget) : std::nullopt) {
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
