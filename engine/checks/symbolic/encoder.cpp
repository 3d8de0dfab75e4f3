#include "engine/checks/symbolic/encoder.hpp"

#include "engine/checks/search/goal.hpp"
#include "spec/substitution.hpp"

#include <algorithm>

namespace imi::engine::checks {

using smt::Expr;
using spec::SortId;
using spec::Term;

namespace {

/// A larger term may be anything. This also bounds the recursion on patterns.
constexpr std::size_t max_encoded_size = 300;
/// A function's applications are tied to at most this many earlier ones.
constexpr std::size_t max_congruences = 64;
constexpr std::chrono::seconds time_for_a_formula{2};

SortId carrier_of(SortId sort) {
  return sort == spec::nat_sort ? spec::int_sort : sort;
}

} // namespace

bool Encoder::start(const Term& call) {
  if (!solver_) {
    solver_ = smt::Solver::create();
  }
  if (!solver_) {
    return false;
  }
  solver_->clear();
  call_ = call;
  bindings_.clear();
  applications_.clear();
  texts_.clear();
  for (const Unknown& unknown : Goal::instances_of(subject_.signature, call).unknowns) {
    const auto [sort, lazy] = unknown.parameter;
    binding(unknown.variable) = lazy ? any_suspension(sort, solver_->fresh_integer())
                                     : any_value(sort, solver_->truth(false));
  }
  return true;
}

Expr Encoder::is(Expr number, std::int64_t constant) {
  return solver_->equal(number, solver_->number(constant));
}

/// Ackermann's reduction: a fresh number, equal to any earlier one that had equal arguments.
Expr Encoder::apply(const FunctionKey& function, const std::vector<Expr>& arguments) {
  std::vector<Application>& earlier = applications_[function];
  for (const Application& application : earlier) {
    if (application.arguments == arguments) {
      return application.result;
    }
  }
  const Expr result = solver_->fresh_integer();
  for (std::size_t index = 0; index < std::min(earlier.size(), max_congruences); ++index) {
    std::vector<Expr> same;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      same.push_back(solver_->equal(arguments[i], earlier[index].arguments[i]));
    }
    solver_->require(
        solver_->implies(solver_->all(same), solver_->equal(result, earlier[index].result)));
  }
  earlier.push_back({arguments, result});
  return result;
}

/// The symbol at the head of a normal form.
Expr Encoder::tag_of(Expr number, SortId sort) {
  const FunctionKey function{Role::tag, sort, 0};
  const std::size_t known = applications_[function].size();
  const Expr tag = apply(function, {number});
  if (applications_[function].size() == known) {
    return tag;
  }
  std::vector<Expr> cases;
  for (const spec::SymbolId constructor : subject_.signature.sort(sort).constructors) {
    cases.push_back(is(tag, constructor));
    if (subject_.signature.symbol(constructor).arity() == 0) {
      solver_->require(solver_->equal(cases.back(), is(number, constructor)));
    }
  }
  if (range_ == Range::values && !cases.empty()) {
    solver_->require(solver_->any(cases));
  }
  return tag;
}

Expr Encoder::of_sort(Expr number, SortId sort) {
  if (sort == spec::nat_sort) {
    solver_->require(solver_->less_equal(solver_->number(0), number));
  } else if (range_ == Range::values && !subject_.signature.sort(sort).constructors.empty()) {
    tag_of(number, sort);
  }
  return number;
}

Encoder::Value Encoder::any_value(SortId sort, Expr raises) {
  return {of_sort(solver_->fresh_integer(), sort), raises, sort};
}

Encoder::Value Encoder::any_suspension(SortId sort, Expr suspended) {
  Value value = any_value(sort, solver_->fresh_boolean());
  value.suspended = suspended;
  return value;
}

Encoder::Value& Encoder::binding(spec::VariableId variable) {
  bindings_.resize(std::max(bindings_.size(), variable + std::size_t{1}));
  return bindings_[variable];
}

Encoder::Value Encoder::leaf(const Term& term) {
  if (term.is_variable()) {
    const Value value = binding(term.variable_id());
    const bool is_unbound = value.number == Expr();
    const bool may_read = value.suspended != Expr() && subject_.spec.has_effects(call_.symbol());
    return is_unbound || may_read ? any_value(value.sort, solver_->fresh_boolean()) : value;
  }
  const spec::Integer number = term.kind() == spec::TermKind::integer
                                   ? term.integer_value()
                                   : texts_.emplace(term, std::ssize(texts_)).first->second;
  return {solver_->number(number), solver_->truth(false), spec::sort_of(subject_.signature, term)};
}

/// A number for a term as it is written, which is what a lazy parameter is given.
Expr Encoder::quotation(const Term& root) {
  return spec::fold<Expr>(root, [&](const Term& term, std::span<Expr> arguments) {
    if (term.is_application()) {
      return apply({Role::quotation, term.symbol(), 0}, {arguments.begin(), arguments.end()});
    }
    if (term.is_variable() && binding(term.variable_id()).suspended != Expr()) {
      return binding(term.variable_id()).suspended;
    }
    const Value value = leaf(term);
    return value.sort == spec::any_sort
               ? solver_->fresh_integer()
               : apply({Role::quoted_value, carrier_of(value.sort), 0}, {value.number});
  });
}

Encoder::Value Encoder::uninterpreted(const Term& term, std::span<const Value> arguments) {
  const spec::SymbolId id = term.symbol();
  const spec::Symbol& symbol = subject_.signature.symbol(id);
  std::vector<Expr> numbers;
  std::vector<Expr> raises;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const bool lazy = symbol.parameters[i].lazy;
    numbers.push_back(lazy ? quotation(term[i]) : arguments[i].number);
    raises.push_back(lazy ? solver_->truth(false) : arguments[i].raises);
  }
  if (symbol.kind == spec::SymbolKind::constructor) {
    const Expr number =
        numbers.empty() ? solver_->number(id) : apply({Role::result, id, 0}, numbers);
    if (!numbers.empty()) {
      solver_->require(is(tag_of(number, symbol.result), id));
    }
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      solver_->require(solver_->equal(apply({Role::selector, id, i}, {number}), numbers[i]));
    }
    return {number, solver_->any(raises), symbol.result};
  }
  // A polymorphic symbol is another function at each sort.
  const SortId variant = arguments.empty() ? 0 : carrier_of(arguments.front().sort);
  if (subject_.spec.has_effects(id) || symbol.result == spec::any_sort ||
      (variant == spec::any_sort && !arguments.empty())) {
    return any_value(symbol.result, solver_->fresh_boolean());
  }
  if (subject_.traits.may_raise(id)) {
    raises.push_back(is(apply({Role::raises, id, variant}, numbers), 1));
  }
  return {of_sort(apply({Role::result, id, variant}, numbers), symbol.result), solver_->any(raises),
          symbol.result};
}

Encoder::Value Encoder::evaluate(const Term& root) {
  if (root.size() > max_encoded_size) {
    return any_value(spec::any_sort, solver_->fresh_boolean());
  }
  return spec::fold<Value>(root, [&](const Term& term, std::span<Value> arguments) {
    return term.is_application() ? application(term, arguments) : leaf(term);
  });
}

Expr Encoder::matches(const Term& pattern, const Value& value) {
  if (pattern.is_variable() && binding(pattern.variable_id()).number == Expr()) {
    binding(pattern.variable_id()) = {value.number, solver_->truth(false), value.sort};
    return solver_->truth(true);
  }
  if (!pattern.is_application()) {
    return solver_->equal(leaf(pattern).number, value.number);
  }
  const spec::SymbolId id = pattern.symbol();
  const spec::Symbol& symbol = subject_.signature.symbol(id);
  if (symbol.kind != spec::SymbolKind::constructor || pattern.size() > max_encoded_size) {
    return solver_->fresh_boolean();
  }
  if (symbol.arity() == 0) {
    return is(value.number, id);
  }
  std::vector<Expr> demands{is(tag_of(value.number, symbol.result), id)};
  for (std::size_t i = 0; i < symbol.arity(); ++i) {
    const auto [sort, lazy] = symbol.parameters[i];
    const Expr part = apply({Role::selector, id, i}, {value.number});
    if (!lazy) {
      demands.push_back(matches(pattern[i], {of_sort(part, sort), solver_->truth(false), sort}));
    } else if (pattern[i].is_variable() && binding(pattern[i].variable_id()).number == Expr()) {
      binding(pattern[i].variable_id()) = any_suspension(sort, part);
    } else {
      demands.push_back(solver_->fresh_boolean());
    }
  }
  return solver_->all(demands);
}

Expr Encoder::matches_call(const Term& left) {
  const spec::Symbol& symbol = subject_.signature.symbol(left.symbol());
  std::vector<Expr> demands;
  for (std::size_t i = 0; i < symbol.arity(); ++i) {
    if (symbol.parameters[i].lazy) {
      const Value argument = binding(call_[i].variable_id());
      binding(left[i].variable_id()) = argument;
    } else {
      demands.push_back(matches(left[i], evaluate(call_[i])));
    }
  }
  return solver_->all(demands);
}

Encoder::Firing Encoder::conditions(std::span<const spec::Condition> conditions) {
  Firing firing{solver_->truth(true), solver_->truth(false)};
  for (const spec::Condition& condition : conditions) {
    const Value value = evaluate(condition.subject);
    firing.raises = solver_->any({firing.raises, solver_->all({firing.holds, value.raises})});
    firing.holds = solver_->all(
        {firing.holds, solver_->negation(value.raises), matches(condition.pattern, value)});
  }
  return firing;
}

smt::Satisfiability Encoder::check(Expr formula, const Budget& budget) {
  if (formula == solver_->truth(false)) {
    return smt::Satisfiability::unsatisfiable;
  }
  solver_->require(formula);
  return solver_->check(budget.at_most(time_for_a_formula).deadline,
                        [&] { return budget.exhausted(); });
}

Term Encoder::model_call() {
  spec::Substitution literals(spec::variable_bound(call_));
  for (const spec::VariableId variable : spec::variables_of(call_)) {
    const Value& value = bindings_[variable];
    const spec::Integer number = solver_->value(value.number);
    if (carrier_of(value.sort) == spec::int_sort) {
      literals[variable] = Term::integer(number);
    }
    for (const auto& [text, code] : texts_) {
      if (number == code && spec::sort_of(subject_.signature, text) == value.sort) {
        literals[variable] = text;
      }
    }
  }
  return spec::substitute(call_, literals);
}

} // namespace imi::engine::checks
