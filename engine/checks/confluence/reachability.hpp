#pragma once

#include "engine/checks/confluence/trs.hpp"

#include <bitset>
#include <map>
#include <optional>
#include <vector>

/// Two over-estimates of all that a term rewrites to. Terms whose estimates are disjoint have no
/// common reduct.
namespace imi::engine::checks::confluence {

/// Makes each variable a constant of its own, which changes nothing about joinability.
Term frozen(const Term& term);

/// tcap: a ground term with a variable for each subterm that may come to be a redex. Every reduct
/// is an instance of it.
Term capped(const Trs& trs, const Term& term);

/// A tree automaton that accepts a ground term, and is closed under rewriting.
class ReductAutomaton {
public:
  /// The first `exact_states` new subterms get a state each; later ones share the state of their
  /// place in the rule. Nothing if the automaton grows too large.
  static std::optional<ReductAutomaton> complete(const Trs& trs, const Term& term,
                                                 std::size_t exact_states);

  [[nodiscard]] bool is_disjoint_from(const ReductAutomaton& other) const;

private:
  static constexpr std::size_t max_states = 192;
  using State = std::size_t;
  using States = std::bitset<max_states>;
  /// A state for each variable of a rule, or `unbound`.
  using Assignment = std::vector<State>;
  static constexpr State unbound = max_states;

  struct Transition {
    Term head; ///< Any term with that head.
    std::vector<State> arguments;
    State target = 0;
    bool is_exact = false; ///< No other transition was made for the target.
  };

  bool close_under(const Trs& trs);
  /// For each state, those of `other` that accept a term in common with it.
  [[nodiscard]] std::vector<States> meetings(const ReductAutomaton& other) const;
  std::vector<Assignment> match_arguments(const Term& pattern, const Transition& transition,
                                          std::vector<Assignment> assignments);
  std::vector<Assignment> match(const Term& pattern, State state,
                                std::vector<Assignment> assignments);
  [[nodiscard]] States states_of(const Term& term, const Assignment& assignment) const;
  State add_term(const Term& term, const Assignment& assignment);
  State add_transition(const Term& head, std::vector<State> arguments);
  State new_state();
  void add_inclusion(State from, State to);

  std::vector<Transition> transitions_;
  std::vector<States> includers_; ///< For each state, those that accept all that it accepts.
  std::vector<States> meetings_;  ///< With itself.
  std::map<const void*, State> shared_states_;
  std::size_t exact_limit_ = max_states;
  std::size_t work_ = 0;
  bool is_too_large_ = false;
  State final_ = 0;
};

} // namespace imi::engine::checks::confluence
