#include "spec/substitution.hpp"

#include "spec/traversal.hpp"

#include <algorithm>
#include <utility>

namespace imi::spec {

namespace {

Term& binding_of(VariableId variable, Substitution& substitution) {
  if (variable >= substitution.size()) {
    substitution.resize(variable + std::size_t{1});
  }
  return substitution[variable];
}

const Term& resolved(const Term& term, const Substitution& substitution) {
  const bool is_bound = term.is_variable() && term.variable_id() < substitution.size() &&
                        substitution[term.variable_id()];
  return is_bound ? substitution[term.variable_id()] : term;
}

/// Binds the variable, and removes it from the other bindings so that they stay idempotent.
bool eliminate_variable(VariableId variable, const Term& term, Substitution& unifier) {
  Term value = substitute(term, unifier);
  if (occurs_in(variable, value)) {
    return false;
  }
  binding_of(variable, unifier) = std::move(value);
  for (Term& binding : unifier) {
    if (binding && !binding.is_ground()) {
      binding = substitute(binding, unifier);
    }
  }
  return true;
}

/// Marks a variable, and says whether it was unmarked.
bool mark_variable(VariableId variable, std::vector<bool>& marks) {
  if (variable >= marks.size()) {
    marks.resize(variable + std::size_t{1});
  }
  const bool is_new = !marks[variable];
  marks[variable] = true;
  return is_new;
}

} // namespace

std::vector<VariableId> variables_of(const Term& term) {
  std::vector<VariableId> variables;
  std::vector<bool> seen;
  any_subterm(term, [&](const Term& subterm) {
    if (subterm.is_variable() && mark_variable(subterm.variable_id(), seen)) {
      variables.push_back(subterm.variable_id());
    }
    return term.is_ground();
  });
  return variables;
}

VariableId variable_bound(const Term& term) {
  const auto variables = variables_of(term);
  return variables.empty() ? 0 : *std::max_element(variables.begin(), variables.end()) + 1;
}

bool occurs_in(VariableId variable, const Term& term) {
  return !term.is_ground() && any_subterm(term, [&](const Term& subterm) {
    return subterm.is_variable() && subterm.variable_id() == variable;
  });
}

bool is_linear(const Term& term) {
  std::vector<bool> seen;
  return traverse(term, [&](const Visit& visit) {
    if (visit.term.is_variable() && !mark_variable(visit.term.variable_id(), seen)) {
      return Next::stop;
    }
    return visit.term.is_ground() ? Next::skip : Next::descend;
  });
}

Term substitute(const Term& term, const Substitution& substitution) {
  if (term.is_ground() || term.is_variable()) {
    return resolved(term, substitution);
  }
  return replace_subterms(term, [&](const Term& subterm) {
    return subterm.is_ground() || subterm.is_variable() ? resolved(subterm, substitution) : Term();
  });
}

Term shift_variables(const Term& term, VariableId offset) {
  return replace_subterms(term, [&](const Term& subterm) {
    if (subterm.is_variable()) {
      return Term::variable(subterm.variable_id() + offset, subterm.span());
    }
    return subterm.is_ground() ? subterm : Term();
  });
}

bool match(const Term& pattern, const Term& subject, Substitution& bindings) {
  std::vector<std::pair<const Term*, const Term*>> pending;
  const auto match_node = [&](const Term& part, const Term& value) {
    if (part.is_variable()) {
      Term& binding = binding_of(part.variable_id(), bindings);
      if (!binding) {
        binding = value;
      }
      return binding == value;
    }
    if (part.is_ground() || !same_head(part, value)) {
      return part == value;
    }
    pending.emplace_back(&part, &value);
    return true;
  };
  bool matches = match_node(pattern, subject);
  while (matches && !pending.empty()) {
    const auto [part, value] = pending.back();
    pending.pop_back();
    matches = std::equal(part->arguments().begin(), part->arguments().end(),
                         value->arguments().begin(), match_node);
  }
  return matches;
}

std::optional<Substitution> match(const Term& pattern, const Term& subject) {
  Substitution bindings;
  return match(pattern, subject, bindings) ? std::optional(std::move(bindings)) : std::nullopt;
}

bool unify(const Term& a, const Term& b, Substitution& unifier) {
  std::vector<std::pair<Term, Term>> equations{{a, b}};
  while (!equations.empty()) {
    Term left = resolved(equations.back().first, unifier);
    Term right = resolved(equations.back().second, unifier);
    equations.pop_back();
    if (left == right) {
      continue;
    }
    if (right.is_variable()) {
      std::swap(left, right);
    }
    if (left.is_variable() ? !eliminate_variable(left.variable_id(), right, unifier)
                           : !same_head(left, right)) {
      return false;
    }
    for (std::size_t i = left.arguments().size(); i-- > 0;) {
      equations.emplace_back(left[i], right[i]);
    }
  }
  return true;
}

std::optional<Substitution> unify(const Term& a, const Term& b) {
  Substitution unifier;
  return unify(a, b, unifier) ? std::optional(std::move(unifier)) : std::nullopt;
}

} // namespace imi::spec
