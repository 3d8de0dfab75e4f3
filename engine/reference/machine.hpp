#pragma once

#include "engine/reference/matcher.hpp"
#include "engine/reference/pending.hpp"
#include "engine/reference/reference_rewriter.hpp"

#include <optional>
#include <vector>

namespace imi::engine::reference {

/// An abstract machine for innermost rewriting.
///
/// It evaluates marked terms (pending.hpp) and leaves each result on a stack of values. A stack of
/// frames says what to do with the next result. Each call in progress keeps its arguments, and then
/// its axiom's bindings, on the value stack. A call made when the top frame would only pass its
/// result on takes the caller's room, so a loop runs in constant memory.
class Machine final : public Rewriter {
public:
  Machine(const spec::Spec& spec, Settings settings, Observer observer);

  Outcome normalize(const spec::Term& term) override;
  Outcome print_normal_form(const spec::Term& term, const spec::TextSink& sink) override;

private:
  enum class Task : std::uint8_t {
    collect_arguments, ///< Of `term`; `count` are done.
    finish_call,
    check_condition, ///< The current axiom's, number `count`.
    choose_branch,   ///< Of the `if`, `and` or `or` in `term`.
    guard,           ///< The `catch` in `term`, begun with `count` values on the stack.
    leave_handler,   ///< `term` is the outer handler's text.
    remember,        ///< The value of `term`, begun after `count` effects.
  };
  struct Frame {
    Task task;
    std::size_t count = 0;
    spec::Term term{};
  };
  struct Call {
    spec::SymbolId operation = spec::false_symbol; ///< That one stands for the input term.
    std::size_t first_value = 0;
    std::size_t first_memo = 0;
    std::uint32_t arity = 0;
    std::uint32_t candidate = 0; ///< The current axiom, among the operation's.
    spec::Span own_place{};
    spec::Span place{}; ///< Of the current axiom.
    spec::Term caught{};
  };
  struct Memo {
    spec::Term marked;
    spec::Term value;
  };

  // machine.cpp: evaluating terms.
  void resume();
  void evaluate(spec::Term marked);
  bool recall(const spec::Term& marked);
  void collect_arguments();
  void construct(spec::SymbolId symbol, std::size_t arity, const void* node);
  void call_primitive(spec::SymbolId symbol, std::size_t arity);
  void choose_branch(const spec::Term& marked);
  void leave_guard(const spec::Term& marked);
  void keep_control(const spec::Term& marked);
  void keep_builtin(spec::SymbolId symbol, std::size_t arity);
  void raise(std::string text);

  // calls.cpp: applying axioms.
  void begin_call(spec::SymbolId operation, std::size_t arity);
  void try_axioms();
  void pursue_axiom(std::size_t conditions_met);
  void check_condition(std::size_t index);
  void keep_call();
  void finish_call();
  void drop_call();
  [[nodiscard]] spec::AxiomId current_axiom() const;

  // runs.cpp: starting, and stopping within the limits.
  void start(const spec::Term& term);
  void clear();
  void check_limits();
  void measure_memory();
  [[nodiscard]] std::size_t stack_bytes() const;
  void stop(Outcome outcome);
  void stop_at_limit(Stop limit);

  [[nodiscard]] bool in_tail_position() const { return frames_.back().task == Task::finish_call; }
  [[nodiscard]] std::span<spec::Term> arguments() {
    return std::span(values_).subspan(calls_.back().first_value, calls_.back().arity);
  }
  /// Whatever lies above the bindings on the stack follows them.
  [[nodiscard]] std::span<spec::Term> bindings() {
    return std::span(values_).subspan(calls_.back().first_value + calls_.back().arity);
  }
  void push_suspended(const spec::Term& marked);
  void replace_values(std::size_t count, spec::Term fresh);

  const spec::Spec& spec_;
  const Settings settings_;
  const Observer observer_;
  SpansOfNodes input_spans_;
  Matcher matcher_;
  std::vector<MarkedAxiom> marked_axioms_; ///< Each is made when it is first used.

  std::vector<spec::Term> values_;
  std::vector<Frame> frames_;
  std::vector<Call> calls_;
  std::vector<Memo> memos_;
  std::size_t effects_ = 0;

  struct Usage {
    Statistics statistics{};
    std::uint64_t conditions_since_rewrite = 0;
    std::size_t term_bytes = 0; ///< At most: those live when last measured, and all made since.
    std::size_t next_measurement = 0;
  };
  Usage usage_;
  std::optional<Outcome> stopped_;
};

} // namespace imi::engine::reference
