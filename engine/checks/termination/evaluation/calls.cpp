#include "engine/checks/termination/evaluation/calls.hpp"

#include "spec/substitution.hpp"
#include "spec/traversal.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

using spec::Builtin;
using spec::Term;

spec::Condition has_truth(bool truth, const Term& test) {
  return {Term::apply(truth ? spec::true_symbol : spec::false_symbol), test};
}

Call entry_of(const spec::Spec& spec, spec::AxiomId id) {
  const spec::Axiom& axiom = spec.axioms[id];
  Call entry{.axiom = id, .caller = axiom.left, .variables = axiom.variables};
  entry.bindings.resize(axiom.variables.size());
  const auto mark_lazy_variables = [&](const Term& pattern, Binding at_top) {
    spec::traverse(pattern, [&](const spec::Visit& visit) {
      if (visit.parent != nullptr && visit.term.is_variable() &&
          spec.signature.symbol(visit.parent->symbol()).parameters[visit.index].lazy) {
        entry.bindings[visit.term.variable_id()] = visit.depth == 1 ? at_top : Binding::suspension;
      }
      return spec::Next::descend;
    });
  };
  mark_lazy_variables(axiom.left, Binding::argument);
  for (const spec::Condition& condition : axiom.conditions) {
    mark_lazy_variables(condition.pattern, Binding::suspension);
  }
  return entry;
}

/// A test that holds wherever `other` applies to an instance of `left`, if one is easy to see.
Term test_of_rival(const spec::Signature& signature, const spec::Axiom& other, const Term& left) {
  spec::Substitution bindings;
  std::vector<Term> tests;
  for (std::size_t index = 0; index < left.arguments().size(); ++index) {
    if (other.left[index].is_literal()) {
      tests.push_back(
          Term::apply(signature.builtin(Builtin::equal), {left[index], other.left[index]}));
    } else if (!spec::match(other.left[index], left[index], bindings)) {
      return {};
    }
  }
  for (const spec::Condition& condition : other.conditions) {
    if (!condition.is_test()) {
      return {};
    }
    tests.push_back(spec::substitute(condition.subject, bindings));
  }
  Term all = Term::apply(spec::true_symbol);
  for (const Term& test : tests) {
    all = Term::apply(signature.builtin(Builtin::conjunction), {all, test});
  }
  return all;
}

/// Visits each variable and each call of an operation in an axiom, with its guards.
class CallWalker {
public:
  enum class Reach : std::uint8_t { this_axiom, lazy_operations_too };

  CallWalker(const spec::Spec& spec, Reach reach, std::function<void(const Call&)> visit)
      : spec_(spec), reach_(reach), visit_(std::move(visit)) {}

  void walk_axiom(spec::AxiomId id) {
    const spec::Axiom& axiom = spec_.axioms[id];
    here_ = entry_of(spec_, id);
    if (axiom.otherwise) {
      add_failures_of_rivals(axiom);
    }
    for (const spec::Condition& condition : axiom.conditions) {
      walk(condition.subject);
      here_.guards.push_back(condition);
    }
    walk(axiom.right);
  }

private:
  void add_failures_of_rivals(const spec::Axiom& axiom) {
    for (const spec::AxiomId rival : spec_.axioms_of(axiom.left.symbol())) {
      if (spec_.axioms[rival].otherwise) {
        continue;
      }
      if (const Term test = test_of_rival(spec_.signature, spec_.axioms[rival], axiom.left)) {
        here_.guards.push_back(has_truth(false, test));
      }
    }
  }

  void walk(const Term& term) {
    const spec::Symbol* symbol =
        term.is_application() ? &spec_.signature.symbol(term.symbol()) : nullptr;
    if (term.is_variable() || (symbol != nullptr && symbol->kind == spec::SymbolKind::operation)) {
      here_.callee = term;
      visit_(here_);
    }
    for (std::size_t index = 0; symbol != nullptr && index < symbol->arity(); ++index) {
      const std::size_t guard_count = here_.guards.size();
      const bool was_suspended = here_.is_suspended;
      if (symbol->parameters[index].lazy) {
        enter_lazy_argument(term, *symbol, index);
      }
      walk(term[index]);
      here_.guards.resize(guard_count);
      here_.is_suspended = was_suspended;
    }
  }

  void enter_lazy_argument(const Term& term, const spec::Symbol& symbol, std::size_t index) {
    if (symbol.kind == spec::SymbolKind::constructor) {
      here_.is_suspended = true;
    } else if (symbol.builtin == Builtin::conditional) {
      here_.guards.push_back(has_truth(index == 1, term[0]));
    } else if (symbol.builtin == Builtin::conjunction || symbol.builtin == Builtin::disjunction) {
      here_.guards.push_back(has_truth(symbol.builtin == Builtin::conjunction, term[0]));
    } else if (reach_ == Reach::lazy_operations_too && !spec_.may_stay(term.symbol())) {
      if (const auto use = only_use(term.symbol(), index)) {
        adopt_guards(*use, term);
      }
    }
  }

  /// The place where an operation evaluates a lazy argument, if there is just one.
  [[nodiscard]] std::optional<Call> only_use(spec::SymbolId operation, std::size_t index) const {
    std::optional<Call> found;
    std::size_t count = 0;
    CallWalker walker(spec_, Reach::this_axiom, [&](const Call& use) {
      if (use.callee == use.caller[index] && ++count == 1) {
        found = use;
      }
    });
    for (const spec::AxiomId id : spec_.axioms_of(operation)) {
      walker.walk_axiom(id);
    }
    return count == 1 ? found : std::nullopt;
  }

  /// So that an `IF` defined by axioms guards its branches as the built-in one does.
  void adopt_guards(const Call& use, const Term& call) {
    const auto offset = static_cast<spec::VariableId>(here_.variables.size());
    here_.variables.insert(here_.variables.end(), use.variables.begin(), use.variables.end());
    here_.bindings.insert(here_.bindings.end(), use.bindings.begin(), use.bindings.end());
    const spec::Symbol& symbol = spec_.signature.symbol(call.symbol());
    for (std::size_t index = 0; index < symbol.arity(); ++index) {
      if (!symbol.parameters[index].lazy) {
        here_.guards.push_back({spec::shift_variables(use.caller[index], offset), call[index]});
      }
    }
    for (const spec::Condition& guard : use.guards) {
      here_.guards.push_back({spec::shift_variables(guard.pattern, offset),
                              spec::shift_variables(guard.subject, offset)});
    }
  }

  const spec::Spec& spec_;
  Reach reach_;
  std::function<void(const Call&)> visit_;
  Call here_;
};

} // namespace

Call result_of(const spec::Spec& spec, spec::AxiomId axiom) {
  Call result = entry_of(spec, axiom);
  result.callee = spec.axioms[axiom].right;
  result.guards = spec.axioms[axiom].conditions;
  return result;
}

std::vector<Call> calls_of(const spec::Spec& spec, spec::AxiomId axiom) {
  std::vector<Call> calls;
  CallWalker(spec, CallWalker::Reach::lazy_operations_too, [&](const Call& call) {
    // A suspension inside another is an older part of it, so that alone cannot go on for ever.
    if (!call.callee.is_variable() ||
        (call.bindings[call.callee.variable_id()] == Binding::suspension && !call.is_suspended)) {
      calls.push_back(call);
    }
  }).walk_axiom(axiom);
  return calls;
}

} // namespace imi::engine::checks::termination
