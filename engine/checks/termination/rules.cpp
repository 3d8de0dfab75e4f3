#include "engine/checks/termination/rules.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {

VariableId Rule::variable_bound() const {
  return std::max(spec::variable_bound(left), spec::variable_bound(right));
}

Rule Rule::shifted(VariableId offset) const {
  return {spec::shift_variables(left, offset), spec::shift_variables(right, offset), axiom};
}

Rule Rule::derive(const Term& new_left, const Term& new_right) const {
  spec::Substitution renaming;
  VariableId count = 0;
  for (const Term* side : {&new_left, &new_right}) {
    for (const VariableId variable : spec::variables_of(*side)) {
      renaming.resize(std::max<std::size_t>(renaming.size(), variable + 1));
      if (!renaming[variable]) {
        renaming[variable] = Term::variable(count++);
      }
    }
  }
  return {.left = spec::substitute(new_left, renaming),
          .right = spec::substitute(new_right, renaming),
          .axiom = axiom,
          .is_derived = true};
}

bool clash(const Term& a, const Term& b) {
  if (a.is_variable() || b.is_variable()) {
    return false;
  }
  if (!a.is_application() || !b.is_application()) {
    return a != b;
  }
  return a.symbol() != b.symbol() ||
         !std::ranges::equal(a.arguments(), b.arguments(),
                             [](const Term& x, const Term& y) { return !clash(x, y); });
}

bool unify_apart(const Term& a, const Term& b) {
  return !clash(a, b) && spec::unify(a, spec::shift_variables(b, spec::variable_bound(a)));
}

bool has_subterm(const Term& term, const Term& part) {
  if (term.size() <= part.size()) {
    return term == part;
  }
  return std::ranges::any_of(term.arguments(),
                             [&](const Term& argument) { return has_subterm(argument, part); });
}

std::vector<Term> distinct_variables(std::size_t count) {
  std::vector<Term> variables;
  for (VariableId variable = 0; variable < count; ++variable) {
    variables.push_back(Term::variable(variable));
  }
  return variables;
}

void for_each_active_position(
    const spec::Signature& signature, const Term& term,
    const std::function<void(const Term&, const spec::Position&)>& action) {
  spec::Position position;
  spec::traverse(term, [&](const spec::Visit& visit) {
    if (visit.parent != nullptr) {
      if (signature.symbol(visit.parent->symbol()).parameters[visit.index].lazy) {
        return spec::Next::skip;
      }
      position.resize(visit.depth);
      position.back() = visit.index;
    }
    action(visit.term, position);
    return spec::Next::descend;
  });
}

RuleSet::RuleSet(std::vector<Rule> rules) : rules_(std::move(rules)) {
  for (std::size_t index = 0; index < rules_.size(); ++index) {
    if (rules_[index].left.is_application()) {
      by_root_[rules_[index].left.symbol()].push_back(index);
    } else {
      rewrites_anything_ = true;
    }
  }
}

std::span<const std::size_t> RuleSet::rooted_at(SymbolId symbol) const {
  const auto found = by_root_.find(symbol);
  return found == by_root_.end() ? std::span<const std::size_t>() : found->second;
}

std::vector<std::size_t> RuleSet::unifying(const Term& term) const {
  std::vector<std::size_t> found;
  if (term.is_application()) {
    std::ranges::copy_if(rooted_at(term.symbol()), std::back_inserter(found),
                         [&](std::size_t index) { return unify_apart(term, rules_[index].left); });
  }
  return found;
}

bool RuleSet::is_normal(const Term& term) const {
  if (!term.is_application()) {
    return true;
  }
  const auto applies = [&](std::size_t index) {
    return !clash(rules_[index].left, term) && spec::match(rules_[index].left, term);
  };
  return std::ranges::none_of(rooted_at(term.symbol()), applies) &&
         std::ranges::all_of(term.arguments(), [&](const Term& part) { return is_normal(part); });
}

RuleSet RuleSet::reversed() const {
  std::vector<Rule> rules;
  rules.reserve(rules_.size());
  for (const Rule& rule : rules_) {
    rules.push_back({rule.right, rule.left});
  }
  return RuleSet(std::move(rules));
}

Term RuleSet::cap(const Term& term, Variables variables, VariableId& fresh) const {
  if (term.is_variable() && variables == Variables::normal_forms) {
    return term;
  }
  if (term.is_variable() || rewrites_anything_) {
    return Term::variable(fresh++);
  }
  if (term.is_literal()) {
    return term;
  }
  Term capped = cap_below(term, variables, fresh);
  const bool may_change = std::ranges::any_of(rooted_at(term.symbol()), [&](std::size_t index) {
    return unify_apart(capped, rules_[index].left);
  });
  return may_change ? Term::variable(fresh++) : capped;
}

Term RuleSet::cap_below(const Term& term, Variables variables, VariableId& fresh) const {
  std::vector<Term> arguments;
  arguments.reserve(term.arguments().size());
  for (const Term& argument : term.arguments()) {
    arguments.push_back(cap(argument, variables, fresh));
  }
  return arguments.empty() ? term : Term::apply(term.symbol(), arguments);
}

Term RuleSet::cap_below(const Term& term, Variables variables) const {
  VariableId fresh = variables == Variables::any_terms ? 0 : spec::variable_bound(term);
  return cap_below(term, variables, fresh);
}

} // namespace imi::engine::checks::termination
