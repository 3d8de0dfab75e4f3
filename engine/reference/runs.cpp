#include "engine/reference/machine.hpp"

#include "engine/reference/memory_meter.hpp"
#include "engine/runtime/primitives.hpp"

#include <algorithm>
#include <new>

namespace imi::engine::reference {

namespace {

constexpr std::size_t first_measurement = std::size_t{4} << 20U;
constexpr unsigned frames_between_checks = 256;

template <class Element>
std::size_t capacity_bytes(const std::vector<Element>& stack) {
  return stack.capacity() * sizeof(Element);
}

/// Empties a stack, and gives back the room that a deep run took.
template <class Element>
void empty_stack(std::vector<Element>& stack) {
  constexpr std::size_t kept_bytes = 16384;
  stack.clear();
  if (capacity_bytes(stack) > kept_bytes) {
    stack.shrink_to_fit();
  }
}

} // namespace

Machine::Machine(const spec::Spec& spec, Settings settings, Observer observer)
    : spec_(spec), settings_(std::move(settings)), observer_(std::move(observer)), matcher_(spec),
      marked_axioms_(spec.axioms.size()) {}

Outcome Machine::normalize(const spec::Term& term) {
  try {
    start(term);
    for (unsigned count = 1; !frames_.empty(); ++count) {
      if (count % frames_between_checks == 0 || usage_.term_bytes > usage_.next_measurement) {
        check_limits();
      }
      if (!frames_.empty()) {
        resume();
      }
    }
    if (settings_.count_rewrites && !stopped_) {
      measure_memory();
    }
  } catch (const std::bad_alloc&) {
    stop_at_limit(Stop::memory_limit);
  }
  Outcome outcome = stopped_ ? std::move(*stopped_) : Outcome{.term = values_.back()};
  outcome.statistics = usage_.statistics;
  clear();
  return outcome;
}

Outcome Machine::print_normal_form(const spec::Term& term, const spec::TextSink& sink) {
  Outcome outcome = normalize(term);
  if (outcome.stop == Stop::normal_form) {
    outcome.stop = print_within_limits(sink, spec_.signature, outcome.term, settings_.limits);
    outcome.was_printing = true;
  }
  return outcome;
}

void Machine::start(const spec::Term& term) {
  clear(); // An exception may have cut the last run short.
  usage_ = {.next_measurement = std::min(first_measurement, settings_.limits.memory_bytes)};
  calls_.emplace_back();
  frames_.push_back({Task::finish_call});
  evaluate(mark_input(spec_, term, input_spans_));
}

void Machine::clear() {
  stopped_.reset();
  input_spans_.clear();
  empty_stack(values_);
  empty_stack(frames_);
  empty_stack(calls_);
  empty_stack(memos_);
}

void Machine::check_limits() {
  if (const std::optional<Stop> reason = interruption(settings_.limits)) {
    return stop_at_limit(*reason);
  }
  if (usage_.term_bytes + stack_bytes() > usage_.next_measurement) {
    measure_memory();
    if (usage_.statistics.peak_bytes > settings_.limits.memory_bytes) {
      stop_at_limit(Stop::memory_limit);
    }
  }
}

/// Walks all that is live. The next walk waits until a fixed share more has been allocated, so the
/// walks cost a constant for each allocation.
void Machine::measure_memory() {
  MemoryMeter meter;
  for (const spec::Term& value : values_) {
    meter.add(value);
  }
  for (const Memo& memo : memos_) {
    meter.add(memo.value);
  }
  usage_.term_bytes = meter.bytes();
  const std::size_t used = usage_.term_bytes + stack_bytes();
  usage_.statistics.peak_bytes = std::max(usage_.statistics.peak_bytes, used);
  usage_.next_measurement = std::max(
      std::min(8 * used + first_measurement, settings_.limits.memory_bytes), used + used / 4);
}

std::size_t Machine::stack_bytes() const {
  return capacity_bytes(values_) + capacity_bytes(frames_) + capacity_bytes(calls_) +
         capacity_bytes(memos_);
}

void Machine::stop(Outcome outcome) {
  stopped_ = std::move(outcome);
  frames_.clear();
}

void Machine::stop_at_limit(Stop limit) {
  Outcome outcome{.stop = limit};
  if (!calls_.empty() && calls_.back().operation != spec::false_symbol) {
    outcome.operation = calls_.back().operation;
    outcome.place = calls_.back().place;
  }
  stop(std::move(outcome));
}

} // namespace imi::engine::reference
