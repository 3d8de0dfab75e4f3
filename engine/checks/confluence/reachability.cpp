#include "engine/checks/confluence/reachability.hpp"

#include <algorithm>
#include <string>

namespace imi::engine::checks::confluence {

namespace {

constexpr std::size_t max_transitions = 400;
constexpr std::size_t max_completion_work = 300'000;

} // namespace

/// No program can write these names, which are not UTF-8.
Term frozen(const Term& term) {
  return spec::replace_subterms(term, [](const Term& part) {
    return part.is_variable() ? Term::identifier("\xff" + std::to_string(part.variable_id()))
                              : Term();
  });
}

Term capped(const Trs& trs, const Term& term) {
  spec::VariableId fresh = 0;
  return spec::fold<Term>(term, [&](const Term& part, std::span<Term> arguments) {
    const Term rebuilt = arguments.empty() ? part : Term::apply(part.symbol(), arguments);
    const auto rules = trs.rules_for(part);
    const bool may_be_redex = std::any_of(rules.begin(), rules.end(), [&](RuleId id) {
      return spec::may_unify(rebuilt, trs[id].left) &&
             spec::unify(rebuilt, spec::shift_variables(trs[id].left, fresh));
    });
    return may_be_redex ? Term::variable(fresh++) : rebuilt;
  });
}

std::optional<ReductAutomaton> ReductAutomaton::complete(const Trs& trs, const Term& term,
                                                         std::size_t exact_states) {
  ReductAutomaton automaton;
  automaton.is_too_large_ = !trs.is_small();
  automaton.final_ = automaton.add_term(term, {});
  automaton.exact_limit_ = automaton.includers_.size() + exact_states;
  while (!automaton.is_too_large_ && automaton.close_under(trs)) {
  }
  return automaton.is_too_large_ ? std::nullopt : std::optional(std::move(automaton));
}

bool ReductAutomaton::is_disjoint_from(const ReductAutomaton& other) const {
  return !meetings(other)[final_][other.final_];
}

/// One round of completion: wherever a state accepts an instance of a left side, it is made to
/// accept that of the right side. False if nothing had to be added.
bool ReductAutomaton::close_under(const Trs& trs) {
  if (!trs.is_left_linear()) {
    meetings_ = meetings(*this);
  }
  struct Demand {
    RuleId rule;
    Assignment assignment;
    State state;
  };
  std::vector<Demand> demands;
  for (const Transition& transition : transitions_) {
    for (const RuleId id : trs.rules_for(transition.head)) {
      const Assignment empty(spec::variable_bound(trs[id].left), unbound);
      for (Assignment& assignment : match_arguments(trs[id].left, transition, {empty})) {
        demands.push_back({id, std::move(assignment), transition.target});
      }
    }
  }
  bool changed = false;
  for (const auto& [rule, assignment, state] : demands) {
    work_ += transitions_.size();
    is_too_large_ = is_too_large_ || work_ > max_completion_work;
    if (!is_too_large_ && !states_of(trs[rule].right, assignment)[state]) {
      add_inclusion(add_term(trs[rule].right, assignment), state);
      changed = true;
    }
  }
  return changed;
}

auto ReductAutomaton::meetings(const ReductAutomaton& other) const -> std::vector<States> {
  std::vector<States> met(includers_.size());
  const auto meet = [&](State a, State b) { return met[a][b]; };
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Transition& a : transitions_) {
      for (const Transition& b : other.transitions_) {
        if (met[a.target][b.target] || !same_head(a.head, b.head) ||
            !std::equal(a.arguments.begin(), a.arguments.end(), b.arguments.begin(), meet)) {
          continue;
        }
        for (State state = 0; state < met.size(); ++state) {
          met[state] |= includers_[a.target][state] ? other.includers_[b.target] : States();
        }
        changed = true;
      }
    }
  }
  return met;
}

auto ReductAutomaton::match_arguments(const Term& pattern, const Transition& transition,
                                      std::vector<Assignment> assignments)
    -> std::vector<Assignment> {
  for (std::size_t i = 0; i < transition.arguments.size() && !assignments.empty(); ++i) {
    assignments = match(pattern[i], transition.arguments[i], std::move(assignments));
  }
  return assignments;
}

/// A repeated variable keeps its first state, which accepts at least the terms that it can match.
auto ReductAutomaton::match(const Term& pattern, State state, std::vector<Assignment> assignments)
    -> std::vector<Assignment> {
  work_ += assignments.size();
  if (work_ > max_completion_work) {
    is_too_large_ = true;
    return {};
  }
  std::vector<Assignment> extended;
  if (pattern.is_variable()) {
    for (Assignment& assignment : assignments) {
      State& bound = assignment[pattern.variable_id()];
      if (bound == unbound || meetings_[bound][state]) {
        bound = bound == unbound ? state : bound;
        extended.push_back(std::move(assignment));
      }
    }
    return extended;
  }
  for (const Transition& transition : transitions_) {
    if (includers_[transition.target][state] && same_head(transition.head, pattern)) {
      const auto found = match_arguments(pattern, transition, assignments);
      extended.insert(extended.end(), found.begin(), found.end());
    }
  }
  std::sort(extended.begin(), extended.end());
  extended.erase(std::unique(extended.begin(), extended.end()), extended.end());
  return extended;
}

auto ReductAutomaton::states_of(const Term& term, const Assignment& assignment) const -> States {
  return spec::fold<States>(term, [&](const Term& part, std::span<States> arguments) {
    if (part.is_variable()) {
      return includers_[assignment[part.variable_id()]];
    }
    States accepting;
    for (const Transition& transition : transitions_) {
      if (same_head(transition.head, part) &&
          std::equal(arguments.begin(), arguments.end(), transition.arguments.begin(),
                     [](const States& states, State state) { return states[state]; })) {
        accepting |= includers_[transition.target];
      }
    }
    return accepting;
  });
}

auto ReductAutomaton::add_term(const Term& term, const Assignment& assignment) -> State {
  return spec::fold<State>(term, [&](const Term& part, std::span<State> arguments) {
    return part.is_variable() ? assignment[part.variable_id()]
                              : add_transition(part, {arguments.begin(), arguments.end()});
  });
}

auto ReductAutomaton::add_transition(const Term& head, std::vector<State> arguments) -> State {
  for (const Transition& known : transitions_) {
    if ((known.is_exact || known.head.identity() == head.identity()) &&
        same_head(known.head, head) && known.arguments == arguments) {
      return known.target;
    }
  }
  const bool is_exact = includers_.size() < exact_limit_;
  if (!is_exact && !shared_states_.contains(head.identity())) {
    shared_states_[head.identity()] = new_state();
  }
  const State target = is_exact ? new_state() : shared_states_[head.identity()];
  transitions_.push_back({head, std::move(arguments), target, is_exact});
  is_too_large_ = is_too_large_ || transitions_.size() > max_transitions;
  return target;
}

auto ReductAutomaton::new_state() -> State {
  if (includers_.size() == max_states) {
    is_too_large_ = true;
    return 0;
  }
  includers_.push_back(States().set(includers_.size()));
  return includers_.size() - 1;
}

void ReductAutomaton::add_inclusion(State from, State to) {
  for (States& includers : includers_) {
    if (includers[from]) {
      includers |= includers_[to];
    }
  }
}

} // namespace imi::engine::checks::confluence
