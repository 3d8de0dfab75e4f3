#include "engine/reference/machine.hpp"

#include <algorithm>

namespace imi::engine::reference {

using spec::Term;

namespace {

/// Conditions can recurse for ever and rewrite nothing. Under a step limit, this many more than the
/// limit may be begun in a row.
constexpr std::uint64_t spare_conditions = 1000;

} // namespace

/// Starts on the call whose arguments are the top values.
void Machine::begin_call(spec::SymbolId operation, std::size_t arity) {
  Call call{.operation = operation,
            .first_value = values_.size() - arity,
            .arity = static_cast<std::uint32_t>(arity),
            .own_place = calls_.back().place};
  if (in_tail_position()) {
    const std::size_t callers = calls_.back().first_value;
    values_.erase(values_.begin() + static_cast<std::ptrdiff_t>(callers),
                  values_.begin() + static_cast<std::ptrdiff_t>(call.first_value));
    call.first_value = callers;
    drop_call();
  } else {
    frames_.push_back({Task::finish_call});
  }
  call.first_memo = memos_.size();
  calls_.push_back(std::move(call));
  try_axioms();
}

/// Looks for a left side that matches, from the current candidate on.
void Machine::try_axioms() {
  Call& call = calls_.back();
  const std::size_t first_binding = call.first_value + call.arity;
  for (; call.candidate < spec_.axioms_of(call.operation).size(); ++call.candidate) {
    const spec::Axiom& axiom = spec_.axioms[current_axiom()];
    values_.resize(first_binding);
    values_.resize(first_binding + axiom.variables.size());
    const Answer answer = matcher_.match(axiom.left.arguments(), arguments(), bindings());
    if (answer == Answer::yes) {
      call.place = matcher_.place().value_or(call.own_place);
      memos_.resize(call.first_memo);
      return pursue_axiom(0);
    }
    if (answer == Answer::maybe) {
      break;
    }
  }
  keep_call();
}

/// Evaluates the current axiom's next condition or, after the last, its right side.
void Machine::pursue_axiom(std::size_t conditions_met) {
  const spec::AxiomId id = current_axiom();
  MarkedAxiom& axiom = marked_axioms_[id];
  if (!axiom.right) {
    axiom = mark_axiom(spec_, spec_.axioms[id]);
  }
  const std::optional<std::uint64_t>& limit = settings_.limits.steps;
  if (conditions_met < axiom.subjects.size()) {
    const std::uint64_t idle = ++usage_.conditions_since_rewrite;
    if (limit && idle > spare_conditions && idle - spare_conditions > *limit) {
      return stop_at_limit(Stop::step_limit);
    }
    frames_.push_back({Task::check_condition, conditions_met});
    return evaluate(axiom.subjects[conditions_met]);
  }
  if (limit && usage_.statistics.rewrites >= *limit) {
    return stop_at_limit(Stop::step_limit);
  }
  ++usage_.statistics.rewrites;
  usage_.conditions_since_rewrite = 0;
  if (observer_) {
    const Call& call = calls_.back();
    observer_({id, call.operation, arguments(), bindings(), calls_.size() - 1, call.place});
  }
  evaluate(axiom.right);
}

void Machine::check_condition(std::size_t index) {
  const Term value = std::move(values_.back());
  values_.pop_back();
  const Term& pattern = spec_.axioms[current_axiom()].conditions[index].pattern;
  switch (matcher_.match(pattern, value, bindings())) {
  case Answer::yes:
    return pursue_axiom(index + 1);
  case Answer::maybe:
    return keep_call();
  case Answer::no:
    ++calls_.back().candidate;
    return try_axioms();
  }
}

/// No axiom applies, so the call is its own result.
void Machine::keep_call() {
  const Call& call = calls_.back();
  replace_values(0, Term::apply(call.operation, arguments()));
  if (settings_.on_stuck == OnStuck::fail && !spec_.may_stay(call.operation)) {
    stop({.stop = Stop::stuck, .term = values_.back(), .place = call.own_place});
  }
}

void Machine::finish_call() {
  Term result = std::move(values_.back());
  values_.resize(calls_.back().first_value);
  values_.push_back(std::move(result));
  drop_call();
}

void Machine::drop_call() {
  memos_.resize(calls_.back().first_memo);
  calls_.pop_back();
}

spec::AxiomId Machine::current_axiom() const {
  return spec_.axioms_of(calls_.back().operation)[calls_.back().candidate];
}

} // namespace imi::engine::reference
