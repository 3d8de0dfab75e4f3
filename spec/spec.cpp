#include "spec/spec.hpp"

#include "spec/traversal.hpp"

#include <algorithm>
#include <unordered_map>

namespace imi::spec {

namespace {

void name_unlabelled(Spec& spec) {
  std::unordered_map<std::string, std::size_t> counts;
  const auto give_name = [&](Axiom& axiom, const std::string& stem) {
    const std::size_t number = ++counts[stem];
    if (axiom.name.empty()) {
      axiom.name = stem + "." + std::to_string(number);
    }
  };
  for (Axiom& axiom : spec.axioms) {
    give_name(axiom, spec.signature.symbol(axiom.left.symbol()).name);
  }
  for (Axiom& law : spec.laws) {
    give_name(law, "law");
  }
}

bool is_effect_code(Builtin code) {
  return code == Builtin::write || code == Builtin::read_word || code == Builtin::read_line ||
         code == Builtin::external;
}

/// The lazy arguments of built-in operations are evaluated in place, and never bound.
bool is_suspended(const Signature& signature, const Visit& visit) {
  if (visit.parent == nullptr || visit.parent->symbol() < signature.first_declared_symbol()) {
    return false;
  }
  return signature.symbol(visit.parent->symbol()).parameters[visit.index].lazy;
}

bool suspends_an_effect(const Spec& spec, const Term& term) {
  const auto has_effect = [&](const Term& subterm) {
    return subterm.is_application() && spec.has_effects(subterm.symbol());
  };
  return term && !traverse(term, [&](const Visit& visit) {
           if (!is_suspended(spec.signature, visit)) {
             return Next::descend;
           }
           return any_subterm(visit.term, has_effect) ? Next::stop : Next::skip;
         });
}

bool suspends_any_effect(const Spec& spec) {
  bool found = false;
  const auto examine = [&](const Term& term) { found = found || suspends_an_effect(spec, term); };
  for (const Axiom& axiom : spec.axioms) {
    axiom.for_each_evaluated(examine);
  }
  for (const Test& test : spec.tests) {
    examine(test.term);
    examine(test.expected);
  }
  std::for_each(spec.terms.begin(), spec.terms.end(), examine);
  return found;
}

bool uses_lazy_variable(const Signature& signature, const Axiom& axiom) {
  std::vector<VariableId> lazy;
  axiom.for_each_pattern([&](const Term& pattern) {
    traverse(pattern, [&](const Visit& visit) {
      if (visit.term.is_variable() && is_suspended(signature, visit)) {
        lazy.push_back(visit.term.variable_id());
      }
      return Next::descend;
    });
  });
  std::sort(lazy.begin(), lazy.end());
  bool used = false;
  axiom.for_each_evaluated([&](const Term& term) {
    used = used || any_subterm(term, [&](const Term& subterm) {
             return subterm.is_variable() &&
                    std::binary_search(lazy.begin(), lazy.end(), subterm.variable_id());
           });
  });
  return used;
}

/// For each symbol, the operations whose axioms evaluate it.
std::vector<std::vector<SymbolId>> users_by_symbol(const Spec& spec) {
  std::vector<std::vector<SymbolId>> users(spec.signature.symbol_count());
  for (const Axiom& axiom : spec.axioms) {
    axiom.for_each_evaluated([&](const Term& term) {
      for_each_symbol(term, [&](SymbolId used) { users[used].push_back(axiom.left.symbol()); });
    });
  }
  return users;
}

bool is_unary_semantic(const Symbol& symbol) {
  return symbol.is_semantic && symbol.arity() == 1;
}

} // namespace

void Spec::finish() {
  name_unlabelled(*this);
  facts_.assign(signature.symbol_count(), {});
  for (const bool otherwise : {false, true}) {
    for (AxiomId id = 0; id < axioms.size(); ++id) {
      if (axioms[id].otherwise == otherwise) {
        facts_[axioms[id].left.symbol()].axioms.push_back(id);
      }
    }
  }
  find_effects();
  find_staying_operations();
  find_located_constructors();
}

void Spec::find_effects() {
  const auto users = users_by_symbol(*this);
  const auto spread_from = [&](SymbolId origin) {
    std::vector<SymbolId> pending{origin};
    while (!pending.empty()) {
      const SymbolId symbol = pending.back();
      pending.pop_back();
      if (!std::exchange(facts_[symbol].has_effects, true)) {
        pending.insert(pending.end(), users[symbol].begin(), users[symbol].end());
      }
    }
  };
  for (SymbolId symbol = 0; symbol < signature.symbol_count(); ++symbol) {
    if (is_effect_code(signature.symbol(symbol).builtin)) {
      spread_from(symbol);
    }
  }
  if (!suspends_any_effect(*this)) {
    return;
  }
  for (const Axiom& axiom : axioms) {
    if (uses_lazy_variable(signature, axiom)) {
      spread_from(axiom.left.symbol());
    }
  }
}

void Spec::find_staying_operations() {
  for (SymbolId symbol = 0; symbol < signature.symbol_count(); ++symbol) {
    facts_[symbol].may_stay = signature.symbol(symbol).is_partial;
  }
  const auto mark_operations = [&](const Term& pattern) {
    for_each_symbol(pattern, [&](SymbolId symbol) {
      facts_[symbol].may_stay |= signature.symbol(symbol).kind == SymbolKind::operation;
    });
  };
  for (const Axiom& axiom : axioms) {
    for (const Term& argument : axiom.left.arguments()) {
      mark_operations(argument);
    }
    for (const Condition& condition : axiom.conditions) {
      mark_operations(condition.pattern);
    }
  }
}

void Spec::find_located_constructors() {
  std::vector<bool> is_denotation_sort(signature.sort_count());
  for (SymbolId id = 0; id < signature.symbol_count(); ++id) {
    const Symbol& symbol = signature.symbol(id);
    if (is_unary_semantic(symbol)) {
      is_denotation_sort[symbol.result] = true;
    }
    facts_[id].is_located =
        symbol.kind == SymbolKind::constructor && signature.sort(symbol.result).is_syntax;
  }
  for (const Axiom& axiom : axioms) {
    if (!is_unary_semantic(signature.symbol(axiom.left.symbol()))) {
      continue;
    }
    for_each_symbol(axiom.right, [&](SymbolId id) {
      const Symbol& symbol = signature.symbol(id);
      facts_[id].is_located |= id >= signature.first_declared_symbol() &&
                               symbol.kind == SymbolKind::constructor &&
                               is_denotation_sort[symbol.result];
    });
  }
}

} // namespace imi::spec
