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
  return compare_in_step(pattern, subject, [&](const Term& part, const Term& value) {
    if (part.is_variable()) {
      Term& binding = binding_of(part.variable_id(), bindings);
      if (!binding) {
        binding = value;
      }
      return binding == value ? Next::skip : Next::stop;
    }
    if (part.is_ground()) {
      return part == value ? Next::skip : Next::stop;
    }
    return same_head(part, value) ? Next::descend : Next::stop;
  });
}

std::optional<Substitution> match(const Term& pattern, const Term& subject) {
  Substitution bindings;
  return match(pattern, subject, bindings) ? std::optional(std::move(bindings)) : std::nullopt;
}

bool may_unify(const Term& a, const Term& b) {
  return compare_in_step(a, b, [](const Term& s, const Term& t) {
    if (s.is_variable() || t.is_variable()) {
      return Next::skip;
    }
    if (s.is_ground() && t.is_ground()) {
      return s == t ? Next::skip : Next::stop;
    }
    return same_head(s, t) ? Next::descend : Next::stop;
  });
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
