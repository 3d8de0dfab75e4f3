#include "engine/checks/traits.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Builtin;
using spec::SymbolId;
using spec::Term;

namespace {

bool raises_by_itself(Builtin code) {
  switch (code) {
  case Builtin::subtract_natural:
  case Builtin::divide:
  case Builtin::remainder:
  case Builtin::floor_divide:
  case Builtin::floor_modulo:
  case Builtin::to_natural:
  case Builtin::to_source:
  case Builtin::error:
  case Builtin::character_code:
  case Builtin::character:
  case Builtin::to_integer:
  case Builtin::external:
    return true;
  default:
    return false;
  }
}

std::vector<bool> reachable_symbols(const std::vector<std::vector<SymbolId>>& edges,
                                    std::vector<SymbolId> pending) {
  std::vector<bool> reached(edges.size());
  while (!pending.empty()) {
    const SymbolId symbol = pending.back();
    pending.pop_back();
    if (!reached[symbol]) {
      reached[symbol] = true;
      pending.insert(pending.end(), edges[symbol].begin(), edges[symbol].end());
    }
  }
  return reached;
}

bool mentions_marked(const Term& term, const std::vector<bool>& marks) {
  return spec::any_subterm(
      term, [&](const Term& part) { return part.is_application() && marks[part.symbol()]; });
}

bool has_lazy_parameter(const spec::Symbol& symbol) {
  return std::any_of(symbol.parameters.begin(), symbol.parameters.end(),
                     [](const spec::Parameter& parameter) { return parameter.lazy; });
}

bool repeats_builtin_variable(const spec::Axiom& axiom) {
  const auto repeated = repeated_variables(axiom);
  return std::any_of(repeated.begin(), repeated.end(), [&](spec::VariableId variable) {
    const spec::SortId sort = axiom.variables[variable].sort;
    return sort != spec::any_sort && sort < spec::first_declared_sort;
  });
}

} // namespace

Traits::Traits(const spec::Spec& spec) : spec_(spec), uses_(spec.signature.symbol_count()) {
  const spec::Signature& signature = spec.signature;
  std::vector<std::vector<SymbolId>> users(signature.symbol_count());
  std::vector<SymbolId> raising;
  std::vector<SymbolId> sticking;
  std::vector<SymbolId> impure;
  for (const spec::Axiom& axiom : spec.axioms) {
    const SymbolId head = axiom.left.symbol();
    const auto note_uses = [&](const Term& term) {
      spec::for_each_symbol(term, [&](SymbolId id) {
        uses_[head].push_back(id);
        users[id].push_back(head);
        is_plain_ = is_plain_ && signature.symbol(id).builtin == Builtin::none;
      });
    };
    axiom.for_each_pattern(note_uses);
    axiom.for_each_evaluated(note_uses);
    is_plain_ = is_plain_ && axiom.conditions.empty() && !axiom.otherwise;
    if (repeats_builtin_variable(axiom)) {
      impure.push_back(head);
    }
    // A lazy argument may be any term, an error too.
    const std::vector<bool> lazy = lazy_variables(signature, axiom);
    if (std::find(lazy.begin(), lazy.end(), true) != lazy.end()) {
      raising.push_back(head);
    }
  }
  for (SymbolId id = 0; id < signature.symbol_count(); ++id) {
    const spec::Symbol& symbol = signature.symbol(id);
    if (raises_by_itself(symbol.builtin)) {
      raising.push_back(id);
    }
    if (symbol.is_partial || symbol.builtin == Builtin::external) {
      sticking.push_back(id);
    }
    if (raises_by_itself(symbol.builtin) || has_lazy_parameter(symbol) || spec.has_effects(id)) {
      impure.push_back(id);
    }
  }
  is_impure_ = reachable_symbols(users, std::move(impure));
  is_plain_ =
      is_plain_ && std::none_of(spec.axioms.begin(), spec.axioms.end(),
                                [&](const auto& axiom) { return is_impure_[axiom.left.symbol()]; });
  may_raise_ = reachable_symbols(users, std::move(raising));
  may_stick_ = reachable_symbols(users, std::move(sticking));
}

bool Traits::is_pure(const Term& term) const {
  return !mentions_marked(term, is_impure_);
}

bool Traits::may_raise(const Term& term) const {
  return mentions_marked(term, may_raise_);
}

bool Traits::may_stick(const Term& term) const {
  return mentions_marked(term, may_stick_);
}

bool Traits::has_effects(const Term& term) const {
  return spec::any_subterm(term, [&](const Term& part) {
    return part.is_application() && spec_.has_effects(part.symbol());
  });
}

std::vector<bool> Traits::used_from(std::vector<SymbolId> roots) const {
  return reachable_symbols(uses_, std::move(roots));
}

const spec::Parameter& parameter_of(const spec::Signature& signature, const spec::Visit& visit) {
  return signature.symbol(visit.parent->symbol()).parameters[visit.index];
}

const spec::Parameter& parameter_at(const spec::Signature& signature, const Term& term,
                                    std::span<const std::uint32_t> position) {
  const Term& parent = spec::subterm_at(term, position.first(position.size() - 1));
  return signature.symbol(parent.symbol()).parameters[position.back()];
}

bool is_lazy(const spec::Signature& signature, const spec::Visit& visit) {
  return visit.parent != nullptr && parameter_of(signature, visit).lazy;
}

std::vector<bool> lazy_variables(const spec::Signature& signature, const spec::Axiom& axiom) {
  std::vector<bool> lazy(axiom.variables.size());
  axiom.for_each_pattern([&](const Term& pattern) {
    spec::traverse(pattern, [&](const spec::Visit& visit) {
      if (visit.term.is_variable() && is_lazy(signature, visit)) {
        lazy[visit.term.variable_id()] = true;
      }
      return spec::Next::descend;
    });
  });
  return lazy;
}

std::vector<spec::VariableId> repeated_variables(const spec::Axiom& axiom) {
  std::vector<std::size_t> occurrences(axiom.variables.size());
  std::vector<spec::VariableId> repeated;
  spec::for_each_subterm(axiom.left, [&](const Term& term) {
    if (term.is_variable() && ++occurrences[term.variable_id()] == 2) {
      repeated.push_back(term.variable_id());
    }
  });
  return repeated;
}

bool is_constructor_term(const spec::Signature& signature, const Term& term) {
  return !spec::any_subterm(term, [&](const Term& part) {
    return part.is_application() &&
           signature.symbol(part.symbol()).kind != spec::SymbolKind::constructor;
  });
}

bool has_constructor_patterns(const spec::Signature& signature, const spec::Axiom& axiom) {
  const auto patterns = axiom.left.arguments();
  return std::all_of(patterns.begin(), patterns.end(),
                     [&](const Term& pattern) { return is_constructor_term(signature, pattern); });
}

} // namespace imi::engine::checks
