#include "spec/notation/axiom_variables.hpp"

#include "spec/traversal.hpp"

#include <unordered_set>

namespace imi::spec::notation {

VariableId AxiomVariables::add(Slot slot) {
  slots_.push_back(std::move(slot));
  return static_cast<VariableId>(slots_.size() - 1);
}

std::optional<VariableId> AxiomVariables::find(const std::string& name) {
  if (use_ == Use::ground) {
    return std::nullopt;
  }
  if (name == "_") {
    return add({name});
  }
  if (const auto found = by_name_.find(name); found != by_name_.end()) {
    return found->second;
  }
  const DeclaredVariable* declared = scope_.variable(name);
  if (declared == nullptr) {
    return std::nullopt;
  }
  return by_name_[name] = add({name, declared->sort});
}

VariableId AxiomVariables::introduce(const std::string& name, SortId sort) {
  return by_name_[name] = add({.name = name, .sort = sort, .is_bound = true});
}

VariableId AxiomVariables::generate(std::string name, SortId sort) {
  return add({.name = std::move(name), .sort = sort, .is_bound = true, .is_generated = true});
}

void AxiomVariables::finish(Axiom& axiom) const {
  std::vector<std::optional<VariableId>> numbers(slots_.size());
  std::unordered_set<std::string> generated_names;
  const auto number_of = [&](VariableId id) {
    std::optional<VariableId>& number = numbers[id];
    if (!number) {
      std::string name = slots_[id].name;
      while (slots_[id].is_generated &&
             (by_name_.contains(name) || !generated_names.insert(name).second)) {
        name += '\'';
      }
      number = static_cast<VariableId>(axiom.variables.size());
      axiom.variables.push_back({std::move(name), slots_[id].sort});
    }
    return *number;
  };
  const auto renumber = [&](Term& term) {
    bool changes = false;
    for_each_subterm(term, [&](const Term& part) {
      changes |= part.is_variable() && number_of(part.variable_id()) != part.variable_id();
    });
    if (changes) {
      term = replace_subterms(term, [&](const Term& part) {
        return part.is_variable() ? Term::variable(number_of(part.variable_id()), part.span())
                                  : Term();
      });
    }
  };
  renumber(axiom.left);
  for (Condition& condition : axiom.conditions) {
    renumber(condition.subject);
    renumber(condition.pattern);
  }
  renumber(axiom.right);
}

} // namespace imi::spec::notation
