#include "engine/checks/termination/evaluation/by_value.hpp"

#include "engine/checks/termination/evaluation/calls.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

using spec::Builtin;

/// The symbols that stand for what is built in, and their rules.
struct StandIns {
  explicit StandIns(Vocabulary& vocabulary)
      : atom(Term::apply(vocabulary.add("atom", 0))), test(Term::apply(vocabulary.add("test", 0))),
        force(Term::apply(vocabulary.add("force#", 0))), either(vocabulary.add("either", 2)) {
    const Term choice = Term::apply(either, {Term::variable(0), Term::variable(1)});
    rules = {{test, Term::apply(spec::true_symbol)},
             {test, Term::apply(spec::false_symbol)},
             {choice, choice[0]},
             {choice, choice[1]}};
  }

  Term atom;  ///< A number, a text, an error or a suspension.
  Term test;  ///< Either truth value.
  Term force; ///< The evaluation of some suspension, which may make any suspended call.
  SymbolId either;
  std::vector<Rule> rules;
  /// By an operation inside a pattern: a constructor for its calls that are stuck.
  std::unordered_map<SymbolId, SymbolId> stuck;
  /// By a pattern, and a variable of it: the operation that gives that part of a value.
  std::unordered_map<Term, std::unordered_map<VariableId, SymbolId>, spec::TermHash> selectors;
};

/// The shapes of one call's two sides. A value that cannot be told is a variable of its own on the
/// right side, which an order therefore has to ignore.
class Shaper {
public:
  enum class Role : std::uint8_t { rule, pair };

  Shaper(const Call& call, Role role, Vocabulary& vocabulary, StandIns& stand_ins)
      : call_(call), role_(role), vocabulary_(vocabulary), stand_ins_(stand_ins),
        fresh_(static_cast<VariableId>(call.variables.size())), meanings_(fresh_) {
    left_ = with_shaped_arguments(call.caller, &Shaper::pattern_shape);
    for (const VariableId variable : spec::variables_of(call.caller)) {
      meanings_[variable] = Term::variable(variable);
    }
    for (const spec::Condition& guard : call.guards) {
      bind(guard);
    }
  }

  [[nodiscard]] const Term& left() const { return left_; }
  Term right() { return shape(call_.callee); }

private:
  Term unknown() { return Term::variable(fresh_++); }

  Term with_shaped_arguments(const Term& term, Term (Shaper::*shape_of)(const Term&)) {
    const bool is_constructor =
        vocabulary_.signature().symbol(term.symbol()).kind == spec::SymbolKind::constructor;
    std::vector<Term> arguments;
    for (std::size_t index = 0; index < term.arguments().size(); ++index) {
      const bool lazy = vocabulary_.signature().symbol(term.symbol()).parameters[index].lazy;
      arguments.push_back(lazy && is_constructor ? stand_ins_.atom
                                                 : (this->*shape_of)(term[index]));
    }
    return Term::apply(term.symbol(), arguments);
  }

  Term pattern_shape(const Term& pattern) {
    if (!pattern.is_application()) {
      return pattern.is_variable() ? pattern : stand_ins_.atom;
    }
    const Term shaped = with_shaped_arguments(pattern, &Shaper::pattern_shape);
    return vocabulary_.signature().symbol(pattern.symbol()).kind == spec::SymbolKind::constructor
               ? shaped
               : Term::apply(stuck_twin(pattern.symbol()), shaped.arguments());
  }

  /// Two calls of one shape may differ in their numbers, so that one is stuck and the other not.
  SymbolId stuck_twin(SymbolId operation) {
    const auto [entry, is_new] = stand_ins_.stuck.try_emplace(operation);
    if (is_new) {
      const std::vector<Term> variables = distinct_variables(vocabulary_.arity(operation));
      entry->second = vocabulary_.add("stuck_" + vocabulary_.name(operation), variables.size());
      stand_ins_.rules.push_back(
          {Term::apply(operation, variables), Term::apply(entry->second, variables)});
    }
    return entry->second;
  }

  Term shape(const Term& term) {
    if (term.is_literal()) {
      return stand_ins_.atom;
    }
    if (term.is_variable()) {
      // A rule rewrites its lazy argument in place, but between two pairs only values are passed.
      const Binding binding = call_.bindings[term.variable_id()];
      const bool is_known =
          binding == Binding::value || (binding == Binding::argument && role_ == Role::rule);
      return is_known && meanings_[term.variable_id()] ? meanings_[term.variable_id()] : unknown();
    }
    const spec::Symbol& symbol = vocabulary_.signature().symbol(term.symbol());
    return symbol.builtin == Builtin::none ? with_shaped_arguments(term, &Shaper::shape)
                                           : builtin_shape(term, symbol);
  }

  Term builtin_shape(const Term& term, const spec::Symbol& symbol) {
    const auto either = [&](const Term& a, const Term& b) {
      return a == b ? a : Term::apply(stand_ins_.either, {a, b});
    };
    switch (symbol.builtin) {
    case Builtin::conditional:
      return either(shape(term[1]), shape(term[2]));
    case Builtin::catch_error:
      return either(shape(term[0]), shape(term[1]));
    case Builtin::conjunction:
    case Builtin::disjunction:
      return either(stand_ins_.test, shape(term[1]));
    case Builtin::write:
      return shape(term[1]);
    case Builtin::external:
      return unknown();
    default:
      return symbol.result == spec::bool_sort ? stand_ins_.test : stand_ins_.atom;
    }
  }

  /// Gives a meaning to the variables that a `where` binds.
  void bind(const spec::Condition& guard) {
    std::vector<VariableId> bound = spec::variables_of(guard.pattern);
    std::erase_if(bound, [&](VariableId variable) { return bool(meanings_[variable]); });
    if (bound.empty()) {
      return;
    }
    Term subject = shape(guard.subject);
    if (subject.size() > max_axiom_depth) {
      subject = unknown();
    }
    const Term pattern = pattern_shape(guard.pattern);
    const bool refines_left = subject.is_variable() && is_value_in_left(subject.variable_id()) &&
                              bound == spec::variables_of(guard.pattern) &&
                              left_.size() < max_axiom_depth;
    for (const VariableId variable : bound) {
      meanings_[variable] = pattern.is_variable() ? subject
                            : refines_left        ? Term::variable(variable)
                                           : Term::apply(selector(pattern, variable), {subject});
    }
    if (refines_left && !pattern.is_variable()) {
      refine(subject.variable_id(), pattern);
    }
  }

  [[nodiscard]] bool is_value_in_left(VariableId variable) const {
    return spec::occurs_in(variable, left_) && call_.bindings[variable] == Binding::value;
  }

  void refine(VariableId variable, const Term& pattern) {
    spec::Substitution refinement(variable + 1);
    refinement.back() = pattern;
    left_ = spec::substitute(left_, refinement);
    for (Term& meaning : meanings_) {
      meaning = meaning ? spec::substitute(meaning, refinement) : meaning;
    }
  }

  SymbolId selector(const Term& pattern, VariableId variable) {
    const auto [entry, is_new] = stand_ins_.selectors[pattern].try_emplace(variable);
    if (is_new) {
      entry->second = vocabulary_.add("where_" + call_.variables[variable].name, 1);
      stand_ins_.rules.push_back({Term::apply(entry->second, {pattern}), Term::variable(variable)});
    }
    return entry->second;
  }

  const Call& call_;
  Role role_;
  Vocabulary& vocabulary_;
  StandIns& stand_ins_;
  VariableId fresh_;
  spec::Substitution meanings_;
  Term left_;
};

/// The terms that result from taking a branch of each `either`, as long as they are few.
std::vector<Term> branches_of(const Term& term, SymbolId either) {
  constexpr std::size_t max_branches = 8;
  std::vector<Term> terms{term};
  for (std::size_t index = 0; index < terms.size() && terms.size() < max_branches;) {
    std::optional<spec::Position> first;
    spec::for_each_position(terms[index], [&](const Term& part, const spec::Position& position) {
      if (!first && part.has_head(either)) {
        first = position;
      }
    });
    if (!first) {
      ++index;
      continue;
    }
    const Term whole = terms[index];
    terms[index] = spec::replace_at(whole, *first, spec::subterm_at(whole, *first)[0]);
    terms.push_back(spec::replace_at(whole, *first, spec::subterm_at(whole, *first)[1]));
  }
  return terms;
}

void add_pairs_of(const std::shared_ptr<const Call>& call, Vocabulary& vocabulary,
                  StandIns& stand_ins, std::vector<Rule>& pairs) {
  Shaper shaper(*call, Shaper::Role::pair, vocabulary, stand_ins);
  const Term left = call->is_suspended ? stand_ins.force : vocabulary.marked(shaper.left());
  const Term right =
      call->callee.is_variable() ? stand_ins.force : vocabulary.marked(shaper.right());
  for (const Term& branch : branches_of(right, stand_ins.either)) {
    pairs.push_back({.left = left, .right = branch, .axiom = call->axiom, .call = call});
  }
}

} // namespace

Problem calls_by_value(const spec::Spec& spec, Vocabulary& vocabulary) {
  StandIns stand_ins(vocabulary);
  std::vector<Rule> pairs;
  for (spec::AxiomId id = 0; id < spec.axioms.size(); ++id) {
    const Call result = result_of(spec, id);
    Shaper shaper(result, Shaper::Role::rule, vocabulary, stand_ins);
    for (const Term& branch : branches_of(shaper.right(), stand_ins.either)) {
      stand_ins.rules.push_back({shaper.left(), branch});
    }
    const bool is_endless = spec.signature.symbol(result.caller.symbol()).is_endless;
    for (Call& call : calls_of(spec, id)) {
      if (!is_endless || call.is_suspended) {
        add_pairs_of(std::make_shared<Call>(std::move(call)), vocabulary, stand_ins, pairs);
      }
    }
  }
  return {std::move(pairs), std::make_shared<RuleSet>(std::move(stand_ins.rules)),
          Strategy::approximate};
}

} // namespace imi::engine::checks::termination
