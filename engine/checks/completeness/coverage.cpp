#include "engine/checks/completeness/coverage.hpp"

#include "engine/checks/search/goal.hpp"
#include "engine/checks/symbolic/instantiation.hpp"
#include "spec/substitution.hpp"

#include <algorithm>
#include <map>

namespace imi::engine::checks {

using spec::AxiomId;
using spec::Term;

namespace {

/// On a formula that is far larger, Z3 overruns its time limit.
constexpr std::size_t max_axioms_in_a_formula = 1000;

/// What a pattern has at a position: a variable, if it has one there or above.
const Term& pattern_at(const Term& left, const spec::Position& position) {
  const Term* part = &left;
  for (std::size_t i = 0; i < position.size() && !part->is_variable(); ++i) {
    part = &(*part)[position[i]];
  }
  return *part;
}

bool always_holds(const spec::Axiom& axiom) {
  std::vector<spec::VariableId> bound = spec::variables_of(axiom.left);
  return std::all_of(axiom.conditions.begin(), axiom.conditions.end(), [&](const auto& condition) {
    const Term& pattern = condition.pattern;
    if (!pattern.is_variable() ||
        std::find(bound.begin(), bound.end(), pattern.variable_id()) != bound.end()) {
      return false;
    }
    bound.push_back(pattern.variable_id());
    return true;
  });
}

} // namespace

/// An operation in a pattern matches no value, and a test that may be stuck is neither true nor
/// false.
bool Coverage::is_dependable(const spec::Axiom& axiom) const {
  const auto may_stick = [&](const spec::Condition& condition) {
    return subject_.traits.may_stick(condition.subject);
  };
  return has_constructor_patterns(subject_.signature, axiom) &&
         (always_holds(axiom) ||
          std::none_of(axiom.conditions.begin(), axiom.conditions.end(), may_stick));
}

bool Coverage::is_plainly_covered(const Case& open) const {
  return std::any_of(open.axioms.begin(), open.axioms.end(), [&](AxiomId id) {
    const spec::Axiom& axiom = subject_.spec.axioms[id];
    return spec::match(axiom.left, open.call) && always_holds(axiom);
  });
}

std::optional<Coverage::Split> Coverage::find_split(const Case& open) const {
  std::vector<spec::Position> variables;
  spec::for_each_position(open.call, [&](const Term& part, const spec::Position& position) {
    if (part.is_variable()) {
      variables.push_back(position);
    }
  });
  for (const AxiomId id : open.axioms) {
    for (const spec::Position& position : variables) {
      const Term& pattern = pattern_at(subject_.spec.axioms[id].left, position);
      if (pattern.is_application()) {
        return Split{position, subject_.signature.symbol(pattern.symbol()).result};
      }
    }
  }
  return std::nullopt;
}

void Coverage::split(const Case& open, const Split& at, std::vector<Case>& cases) const {
  std::vector<AxiomId> general;
  std::map<spec::SymbolId, std::vector<AxiomId>> by_constructor;
  for (const AxiomId id : open.axioms) {
    const Term& pattern = pattern_at(subject_.spec.axioms[id].left, at.position);
    (pattern.is_variable() ? general : by_constructor[pattern.symbol()]).push_back(id);
  }
  const spec::VariableId fresh = spec::variable_bound(open.call);
  spec::Substitution choice(fresh);
  const auto& constructors = subject_.signature.sort(at.sort).constructors;
  for (auto constructor = constructors.rbegin(); constructor != constructors.rend();
       ++constructor) {
    choice[spec::subterm_at(open.call, at.position).variable_id()] =
        most_general_call(subject_.signature, *constructor, fresh);
    Case narrower{spec::substitute(open.call, choice), std::move(by_constructor[*constructor])};
    narrower.axioms.insert(narrower.axioms.end(), general.begin(), general.end());
    std::erase_if(narrower.axioms, [&](AxiomId id) {
      return !spec::may_unify(subject_.spec.axioms[id].left, narrower.call);
    });
    cases.push_back(std::move(narrower));
  }
}

/// A condition that raises an error gives the call a result too.
std::optional<Gap> Coverage::solve(const Case& open, const Budget& budget) {
  if (open.axioms.empty() || open.axioms.size() > max_axioms_in_a_formula ||
      !encoder_.start(open.call)) {
    const auto axioms = subject_.spec.axioms_of(open.call.symbol());
    return Gap{open.call, {}, std::none_of(axioms.begin(), axioms.end(), [&](AxiomId id) {
                 return spec::may_unify(subject_.spec.axioms[id].left, open.call);
               })};
  }
  smt::Solver& solver = encoder_.solver();
  spec::VariableId offset = spec::variable_bound(open.call);
  std::vector<smt::Expr> covered;
  for (const AxiomId id : open.axioms) {
    const spec::Axiom& axiom = subject_.spec.axioms[id];
    const auto apart = [&](const Term& term) { return spec::shift_variables(term, offset); };
    const smt::Expr matches = encoder_.matches_call(apart(axiom.left));
    const Encoder::Firing firing = encoder_.conditions(changed_conditions(axiom, apart));
    covered.push_back(solver.all({matches, solver.any({firing.holds, firing.raises})}));
    offset += static_cast<spec::VariableId>(axiom.variables.size());
  }
  switch (encoder_.check(solver.negation(solver.any(covered)), budget)) {
  case smt::Satisfiability::unsatisfiable:
    ++solved_cases_;
    return std::nullopt;
  case smt::Satisfiability::satisfiable:
    return Gap{open.call, encoder_.model_call()};
  default:
    return Gap{open.call};
  }
}

std::optional<std::vector<Gap>> Coverage::gaps(const Term& call, std::span<const AxiomId> axioms,
                                               std::size_t wanted, const Budget& budget) {
  std::vector<Case> cases{{call, {}}};
  std::copy_if(axioms.begin(), axioms.end(), std::back_inserter(cases.front().axioms),
               [&](AxiomId id) {
                 const spec::Axiom& axiom = subject_.spec.axioms[id];
                 return spec::may_unify(axiom.left, call) && is_dependable(axiom);
               });
  std::vector<Gap> found;
  while (!cases.empty() && found.size() < wanted) {
    if (budget.exhausted()) {
      return found.empty() ? std::nullopt : std::optional(found);
    }
    const Case open = std::move(cases.back());
    cases.pop_back();
    if (is_plainly_covered(open)) {
      continue;
    }
    if (const std::optional<Split> at = find_split(open)) {
      split(open, *at, cases);
    } else if (std::optional<Gap> gap = solve(open, budget)) {
      found.push_back(std::move(*gap));
    }
  }
  return found;
}

} // namespace imi::engine::checks
