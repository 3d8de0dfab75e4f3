#include "engine/checks/search/goal.hpp"

#include "engine/checks/traits.hpp"

#include <algorithm>
#include <map>

namespace imi::engine::checks {

Goal Goal::instances_of(const spec::Signature& signature, const spec::Term& call) {
  Goal goal;
  std::map<spec::VariableId, std::size_t> places;
  spec::traverse(call, [&](const spec::Visit& visit) {
    if (!visit.term.is_variable()) {
      ++goal.fixed_size;
      return spec::Next::descend;
    }
    const spec::Parameter& parameter = parameter_of(signature, visit);
    const auto [place, is_new] = places.emplace(visit.term.variable_id(), goal.unknowns.size());
    if (is_new) {
      goal.unknowns.push_back({place->first, parameter, 0});
    }
    Unknown& unknown = goal.unknowns[place->second];
    ++unknown.occurrences;
    if (spec::is_subsort(parameter.sort, unknown.parameter.sort)) {
      unknown.parameter.sort = parameter.sort;
    }
    return spec::Next::skip;
  });
  return goal;
}

spec::Substitution Goal::assign(std::vector<spec::Term> terms) const {
  spec::Substitution values;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    values.resize(std::max<std::size_t>(values.size(), unknowns[i].variable + 1));
    values[unknowns[i].variable] = std::move(terms[i]);
  }
  return values;
}

std::optional<std::vector<spec::Variable>> infer_variables(const spec::Signature& signature,
                                                           const spec::Term& call) {
  if (call.is_variable()) {
    return std::nullopt;
  }
  std::vector<spec::Variable> variables(spec::variable_bound(call));
  for (const Unknown& unknown : Goal::instances_of(signature, call).unknowns) {
    const spec::VariableId id = unknown.variable;
    std::string name = id < 3 ? std::string(1, "xyz"[id]) : "x" + std::to_string(id);
    while (!signature.symbols_named(name).empty()) {
      name += "'";
    }
    variables[id] = {name, unknown.parameter.sort};
  }
  const bool is_well_sorted = spec::traverse(call, [&](const spec::Visit& visit) {
    const bool fits =
        visit.parent == nullptr || spec::is_subsort(spec::sort_of(signature, visit.term, variables),
                                                    parameter_of(signature, visit).sort);
    return fits ? spec::Next::descend : spec::Next::stop;
  });
  return is_well_sorted ? std::optional(std::move(variables)) : std::nullopt;
}

spec::Term most_general_call(const spec::Signature& signature, spec::SymbolId symbol,
                             spec::VariableId first) {
  std::vector<spec::Term> arguments(signature.symbol(symbol).arity());
  for (spec::Term& argument : arguments) {
    argument = spec::Term::variable(first++);
  }
  return spec::Term::apply(symbol, arguments);
}

} // namespace imi::engine::checks
