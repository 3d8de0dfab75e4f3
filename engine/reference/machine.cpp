#include "engine/reference/machine.hpp"

#include "engine/reference/memory_meter.hpp"

namespace imi::engine::reference {

using spec::Builtin;
using spec::Term;

/// Does what the top frame says.
void Machine::resume() {
  if (frames_.back().task == Task::collect_arguments) {
    return collect_arguments();
  }
  Frame frame = std::move(frames_.back());
  frames_.pop_back();
  switch (frame.task) {
  case Task::finish_call:
    return finish_call();
  case Task::check_condition:
    return check_condition(frame.count);
  case Task::choose_branch:
    return choose_branch(frame.term);
  case Task::guard:
    return leave_guard(frame.term);
  case Task::leave_handler:
    calls_.back().caught = std::move(frame.term);
    return;
  case Task::remember:
    // What had no effect would have none the next time, and would give the same value.
    if (frame.count == effects_) {
      memos_.push_back({std::move(frame.term), values_.back()});
    }
    return;
  case Task::collect_arguments:
    return;
  }
}

/// Pushes a term's value, or the frames that will.
void Machine::evaluate(Term marked) {
  while (is_pending(marked)) {
    if (marked.is_variable() && !is_pending(bindings()[marked.variable_id()])) {
      marked = bindings()[marked.variable_id()];
      break;
    }
    if (is_repeated(marked) && recall(marked)) {
      return;
    }
    if (marked.is_variable()) {
      marked = bindings()[marked.variable_id()];
      continue;
    }
    switch (builtin_at(spec_.signature, marked)) {
    case Builtin::conditional:
    case Builtin::conjunction:
    case Builtin::disjunction:
      frames_.push_back({Task::choose_branch, 0, marked});
      marked = marked[0];
      break;
    case Builtin::catch_error:
      frames_.push_back({Task::guard, values_.size(), marked});
      marked = marked[0];
      break;
    case Builtin::caught:
      marked = calls_.back().caught ? calls_.back().caught : Term::string("");
      break;
    default:
      frames_.push_back({Task::collect_arguments, 0, std::move(marked)});
      return;
    }
  }
  values_.push_back(std::move(marked));
}

/// Pushes the value that this call has already found for a term, or arranges to keep the new one.
bool Machine::recall(const Term& marked) {
  for (std::size_t index = memos_.size(); index-- > calls_.back().first_memo;) {
    if (memos_[index].marked.identity() == marked.identity()) {
      values_.push_back(memos_[index].value);
      return true;
    }
  }
  if (!in_tail_position()) {
    frames_.push_back({Task::remember, effects_, marked});
  }
  return false;
}

void Machine::collect_arguments() {
  Frame& frame = frames_.back();
  const spec::SymbolId head = frame.term.symbol();
  const spec::Symbol& symbol = spec_.signature.symbol(head);
  if (frame.count < symbol.arity()) {
    const std::size_t index = frame.count++;
    const Term& argument = frame.term[index];
    return symbol.parameters[index].lazy ? push_suspended(argument) : evaluate(argument);
  }
  const void* const node = frame.term.identity();
  frames_.pop_back();
  if (symbol.builtin != Builtin::none) {
    call_primitive(head, symbol.arity());
  } else if (symbol.kind == spec::SymbolKind::constructor) {
    construct(head, symbol.arity(), node);
  } else {
    begin_call(head, symbol.arity());
  }
}

void Machine::construct(spec::SymbolId symbol, std::size_t arity, const void* node) {
  spec::Span place;
  if (spec_.is_located(symbol)) {
    const bool is_in_input = calls_.back().operation == spec::false_symbol;
    place = is_in_input ? input_spans_[node] : calls_.back().place;
  }
  replace_values(arity, Term::apply(symbol, std::span(values_).last(arity), place));
}

void Machine::call_primitive(spec::SymbolId symbol, std::size_t arity) {
  const std::span<const Term> operands = std::span(values_).last(arity);
  effects_ += spec_.has_effects(symbol) ? 1U : 0U;
  Outcome outcome = apply_builtin(spec_.signature, symbol, operands, settings_);
  switch (outcome.stop) {
  case Stop::normal_form:
    return replace_values(arity, std::move(outcome.term));
  case Stop::error:
    return raise(std::move(outcome.text));
  case Stop::stuck:
    return keep_builtin(symbol, arity);
  default:
    return stop_at_limit(outcome.stop);
  }
}

void Machine::choose_branch(const Term& marked) {
  const bool holds = values_.back().has_head(spec::true_symbol);
  if (!holds && !values_.back().has_head(spec::false_symbol)) {
    return keep_control(marked);
  }
  const Builtin builtin = builtin_at(spec_.signature, marked);
  if (builtin == Builtin::conditional) {
    values_.pop_back();
    evaluate(marked[holds ? 1 : 2]);
  } else if (holds == (builtin == Builtin::conjunction)) {
    values_.pop_back();
    evaluate(marked[1]);
  }
}

/// No error came; but an instance of an open call might end in one.
void Machine::leave_guard(const Term& marked) {
  if (may_rewrite(spec_.signature, values_.back())) {
    keep_control(marked);
  }
}

/// Leaves a built-in whose first argument's value decides nothing; the others stay unevaluated.
void Machine::keep_control(const Term& marked) {
  const bool is_catch = builtin_at(spec_.signature, marked) == Builtin::catch_error;
  for (const Term& argument : marked.arguments().subspan(1)) {
    values_.push_back(
        suspend(spec_.signature, argument, bindings(), is_catch ? Term() : calls_.back().caught));
  }
  keep_builtin(marked.symbol(), marked.arguments().size());
}

void Machine::keep_builtin(spec::SymbolId symbol, std::size_t arity) {
  replace_values(arity, Term::apply(symbol, std::span(values_).last(arity)));
  if (settings_.on_stuck == OnStuck::fail && !spec_.may_stay(symbol)) {
    stop({.stop = Stop::stuck, .term = values_.back(), .place = calls_.back().place});
  }
}

/// Unwinds to the nearest `catch`, and goes on with its handler.
void Machine::raise(std::string text) {
  const spec::Span place = calls_.back().place;
  while (!frames_.empty()) {
    Frame frame = std::move(frames_.back());
    frames_.pop_back();
    if (frame.task == Task::finish_call) {
      drop_call();
    } else if (frame.task == Task::leave_handler) {
      calls_.back().caught = std::move(frame.term);
    } else if (frame.task == Task::guard) {
      values_.resize(frame.count);
      if (!in_tail_position()) {
        frames_.push_back({Task::leave_handler, 0, calls_.back().caught});
      }
      calls_.back().caught = Term::string(std::move(text));
      return evaluate(frame.term[1]);
    }
  }
  stop({.stop = Stop::error, .text = std::move(text), .place = place});
}

void Machine::push_suspended(const Term& marked) {
  Term suspended = suspend(spec_.signature, marked, bindings(), calls_.back().caught);
  if (!marked.is_variable() && !marked.is_ground()) {
    usage_.term_bytes += marked.size() * node_bytes(marked);
  }
  values_.push_back(std::move(suspended));
}

void Machine::replace_values(std::size_t count, Term fresh) {
  usage_.term_bytes += node_bytes(fresh);
  values_.resize(values_.size() - count);
  values_.push_back(std::move(fresh));
}

} // namespace imi::engine::reference
