#include "engine/checks/symbolic/simplifier.hpp"

#include "spec/substitution.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Builtin;
using spec::Term;

namespace {

constexpr std::size_t max_simplification_depth = 200;
constexpr std::size_t simplification_fuel = 5'000;
constexpr std::size_t max_simplified_size = 2'000;

struct Occurrences {
  bool strict = false;
  bool suspended = false;
};

Occurrences occurrences_of(const spec::Signature& signature, spec::VariableId variable,
                           const Term& root) {
  Occurrences found;
  spec::traverse(root, [&](const spec::Visit& visit) {
    if (is_lazy(signature, visit)) {
      found.suspended = found.suspended || spec::occurs_in(variable, visit.term);
      return spec::Next::skip;
    }
    found.strict =
        found.strict || (visit.term.is_variable() && visit.term.variable_id() == variable);
    return spec::Next::descend;
  });
  return found;
}

/// The branch that a test of `true` or `false` chooses, or null.
Term chosen_branch(Builtin code, const Term& call) {
  const bool holds = call[0].has_head(spec::true_symbol);
  if (!holds && !call[0].has_head(spec::false_symbol)) {
    return {};
  }
  if (code == Builtin::conditional) {
    return call[holds ? 1 : 2];
  }
  return call[holds == (code == Builtin::conjunction) ? 1 : 0];
}

} // namespace

Simplifier::Simplifier(const Subject& subject, Evaluator& evaluator, std::vector<bool> lazy,
                       std::vector<spec::Condition> facts)
    : subject_(subject), evaluator_(evaluator), lazy_(std::move(lazy)) {
  for (spec::Condition& fact : facts) {
    if (!subject.traits.has_effects(fact.subject) && !has_lazy_variable(fact.subject) &&
        is_normal(fact.pattern)) {
      facts_.push_back({std::move(fact.pattern), simplify(fact.subject)});
    }
  }
}

Term Simplifier::simplify(const Term& term) {
  fuel_ = simplification_fuel;
  return simplify(term, 0);
}

Term Simplifier::simplify(const Term& term, std::size_t depth) {
  if (!term.is_application() || depth > max_simplification_depth || fuel_ == 0 ||
      term.size() > max_simplified_size) {
    return term;
  }
  --fuel_;
  if (term.is_ground() && !subject_.traits.has_effects(term)) {
    const Term result = evaluator_.result_of(term);
    return result ? result : term;
  }
  const spec::Symbol& symbol = subject_.signature.symbol(term.symbol());
  std::vector<Term> arguments;
  for (std::size_t i = 0; i < symbol.arity(); ++i) {
    arguments.push_back(symbol.parameters[i].lazy ? term[i] : simplify(term[i], depth + 1));
  }
  Term call = Term::apply(term.symbol(), arguments);
  if (call.is_ground() && !term.is_ground()) {
    return simplify(call, depth + 1);
  }
  for (const spec::Condition& fact : facts_) {
    if (fact.subject == call) {
      return fact.pattern;
    }
  }
  const Term contractum = contract(call, depth + 1);
  return contractum ? simplify(contractum, depth + 1) : call;
}

Term Simplifier::contract(const Term& call, std::size_t depth) {
  const Builtin code = subject_.signature.symbol(call.symbol()).builtin;
  if (code == Builtin::conditional || code == Builtin::conjunction ||
      code == Builtin::disjunction) {
    return chosen_branch(code, call);
  }
  if ((code == Builtin::equal || code == Builtin::not_equal) && call[0] == call[1] &&
      is_normal(call[0])) {
    return Term::apply(code == Builtin::equal ? spec::true_symbol : spec::false_symbol);
  }
  for (const spec::AxiomId id : subject_.spec.axioms_of(call.symbol())) {
    if (Term result = apply_axiom(subject_.spec.axioms[id], call, depth)) {
      return result;
    }
  }
  return {};
}

Term Simplifier::apply_axiom(const spec::Axiom& axiom, const Term& call, std::size_t depth) {
  spec::Substitution bindings;
  if (axiom.otherwise || !spec::match(axiom.left, call, bindings) ||
      !has_constructor_patterns(subject_.signature, axiom)) {
    return {};
  }
  const std::vector<bool> lazy = lazy_variables(subject_.signature, axiom);
  for (spec::VariableId variable = 0; variable < bindings.size(); ++variable) {
    const Term& bound = bindings[variable];
    if (bound && !lazy[variable] && !is_normal(bound) && !may_bind(axiom, variable, bound)) {
      return {};
    }
  }
  for (const spec::Condition& condition : axiom.conditions) {
    const Term value = simplify(spec::substitute(condition.subject, bindings), depth + 1);
    if (!is_normal(value) || subject_.traits.has_effects(condition.subject) ||
        !spec::match(condition.pattern, value, bindings)) {
      return {};
    }
  }
  return spec::substitute(axiom.right, bindings);
}

bool Simplifier::has_lazy_variable(const Term& term) const {
  return spec::any_subterm(term, [&](const Term& part) {
    return part.is_variable() && part.variable_id() < lazy_.size() && lazy_[part.variable_id()];
  });
}

bool Simplifier::is_normal(const Term& term) const {
  return is_constructor_term(subject_.signature, term) && !has_lazy_variable(term);
}

/// Whether the axiom may take a term that is still to be evaluated. If that term can raise an
/// error, the right side must evaluate it too.
bool Simplifier::may_bind(const spec::Axiom& axiom, spec::VariableId variable,
                          const Term& term) const {
  const auto repeated = repeated_variables(axiom);
  bool is_suspended = false;
  axiom.for_each_evaluated([&](const Term& evaluated) {
    is_suspended =
        is_suspended || occurrences_of(subject_.signature, variable, evaluated).suspended;
  });
  if (is_suspended || subject_.traits.has_effects(term) || has_lazy_variable(term) ||
      std::find(repeated.begin(), repeated.end(), variable) != repeated.end()) {
    return false;
  }
  return !subject_.traits.may_raise(term) ||
         (occurrences_of(subject_.signature, variable, axiom.right).strict &&
          !subject_.traits.has_effects(axiom.right));
}

} // namespace imi::engine::checks
