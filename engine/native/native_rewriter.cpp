// A run is one or more attempts, each of which replays the input and output of those before:
//
// - The first assumes that no call gets stuck, which closes the sorts and makes the best code. If
//   one does, and stuck calls are to be kept, the next attempt has code that keeps them.
// - The first runs the axioms as they are. If it lasts, the axioms are specialised to the program
//   under a budget in proportion to the time spent so far, and if that succeeds it starts again.

#include "engine/native/native_rewriter.hpp"

#include "engine/native/machine.hpp"
#include "engine/native/replay.hpp"
#include "engine/native/target.hpp"
#include "engine/native/ticker.hpp"
#include "engine/runtime/halt.hpp"
#include "engine/runtime/read_back.hpp"
#include "engine/specialiser/specialiser.hpp"
#include "spec/traversal.hpp"

#include <algorithm>
#include <array>

namespace imi::engine {
namespace {

using RunClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds first_specialisation{3};
/// After a specialisation has run out of budget, the next waits until this many times as late.
constexpr int specialisation_backoff = 4;
/// The specialiser gets a step for this much running time, and takes about as long over it.
constexpr std::chrono::nanoseconds time_per_specialiser_step{12};

/// Adds its own lifetime to a total.
class Stopwatch {
public:
  explicit Stopwatch(std::chrono::nanoseconds& total) : total_(total) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { total_ += RunClock::now() - start_; }

private:
  std::chrono::nanoseconds& total_;
  RunClock::time_point start_ = RunClock::now();
};

struct Executable {
  std::unique_ptr<Compilation> compilation;
  std::unique_ptr<Machine> machine;
  std::unique_ptr<Ticker> ticker; ///< Last, so that it stops first.
};

/// Thrown from a poll to leave the plain code for the specialised.
struct Specialised {};

class NativeRewriter final : public Rewriter {
public:
  NativeRewriter(const spec::Spec& spec, Settings settings, NativeOptions options)
      : spec_(spec), settings_(std::move(settings)), options_(options),
        replay_(settings_.environment),
        counting_(settings_.count_rewrites || settings_.limits.steps ? Counting::on
                                                                     : Counting::off),
        can_replay_(settings_.environment.externals.empty()),
        staying_(settings_.on_stuck == OnStuck::keep && !can_replay_ ? Staying::all
                                                                     : Staying::declared) {}

  Outcome normalize(const spec::Term& term) override { return run(term, nullptr); }
  Outcome print_normal_form(const spec::Term& term, const spec::TextSink& sink) override {
    return run(term, &sink);
  }

private:
  Outcome run(const spec::Term& term, const spec::TextSink* sink) {
    term_ = term;
    statistics_ = {};
    replay_.begin_new_run();
    Outcome outcome = attempt(sink);
    if (outcome.stop == Stop::stuck && settings_.on_stuck == OnStuck::keep) {
      staying_ = Staying::all;
      axioms_.reset();
      outcome = attempt(sink);
    }
    term_ = {};
    outcome.statistics = statistics_;
    return outcome;
  }

  Outcome attempt(const spec::TextSink* sink) {
    specialised_.reset();
    next_specialisation_.reset();
    try {
      if (options_.specialise == Specialise::always && holds_a_program()) {
        specialise_within(largest_specialiser_budget);
      }
      if (!specialised_) {
        try {
          return execute_plainly(sink);
        } catch (const Specialised&) {
          next_specialisation_.reset();
        }
      }
      return execute(*specialised_, sink);
    } catch (Halt& halt) {
      return std::move(halt.outcome);
    } catch (const std::bad_alloc&) {
      return {.stop = Stop::memory_limit};
    }
  }

  Outcome execute_plainly(const spec::TextSink* sink) {
    const bool may_specialise =
        options_.specialise == Specialise::when_hot && can_replay_ && holds_a_program();
    std::optional<Executable> for_this_term;
    if (needs_own_code()) {
      for_this_term = link(compile(term_));
    } else if (!axioms_) {
      axioms_ = link(compile({}));
    }
    Executable& plain = for_this_term ? *for_this_term : *axioms_;
    if (may_specialise) {
      start_ticking(plain);
      started_ = RunClock::now();
      next_specialisation_ = first_specialisation;
    }
    return execute(plain, sink);
  }

  Outcome execute(Executable& executable, const spec::TextSink* sink) {
    Machine& machine = *executable.machine;
    const auto finish = [&] {
      statistics_.rewrites = machine.rewrites();
      statistics_.collections += machine.runtime().heap().collections();
      statistics_.peak_bytes =
          std::max(statistics_.peak_bytes, machine.runtime().heap().peak_bytes());
      machine.reset();
    };
    replay_.rewind();
    try {
      Outcome outcome = deliver(executable.compilation->representation, evaluate(executable), term_,
                                sink, settings_.limits);
      finish();
      return outcome;
    } catch (...) {
      finish();
      throw;
    }
  }

  Word evaluate(Executable& executable) {
    const ir::Program& program = executable.compilation->program;
    Machine& machine = *executable.machine;
    if (program.entry) {
      return machine.call(*program.entry, {});
    }
    return machine.runtime().evaluate(term_,
                                      [&](spec::SymbolId symbol, std::span<const Word> arguments) {
                                        return machine.call(*program.of_symbol[symbol], arguments);
                                      });
  }

  /// Whether the term is more than the run time can evaluate by calling the operations' code.
  [[nodiscard]] bool needs_own_code() const {
    return spec::any_subterm(term_, [this](const spec::Term& part) {
      if (!part.is_application()) {
        return false;
      }
      const spec::Symbol& symbol = spec_.signature.symbol(part.symbol());
      return symbol.builtin != spec::Builtin::none ||
             std::any_of(symbol.parameters.begin(), symbol.parameters.end(),
                         [](const spec::Parameter& parameter) { return parameter.lazy; });
    });
  }

  [[nodiscard]] bool holds_a_program() const {
    return !spec_.grammar.empty() && staying_ == Staying::declared &&
           spec::any_subterm(term_, [this](const spec::Term& part) {
             return part.is_application() && spec_.is_located(part.symbol());
           });
  }

  std::unique_ptr<Compilation> compile(const spec::Term& entry) {
    const Stopwatch stopwatch(statistics_.compiling);
    auto compilation = std::make_unique<Compilation>(spec_, staying_, counting_, entry);
    simplify(*compilation);
    return compilation;
  }

  Executable link(std::unique_ptr<Compilation> compilation) {
    const Stopwatch stopwatch(statistics_.compiling);
    prepare_for_back_end(*compilation);
    auto machine = std::make_unique<Machine>(*compilation, settings_, options_.pace,
                                             [this] { specialise_if_due(); });
    Executable executable{std::move(compilation), std::move(machine), nullptr};
    if (settings_.limits.deadline || settings_.limits.interrupt != nullptr) {
      start_ticking(executable);
    }
    return executable;
  }

  static void start_ticking(Executable& executable) {
    if (!executable.ticker) {
      executable.ticker = std::make_unique<Ticker>(
          [machine = executable.machine.get()] { machine->request_poll(); });
    }
  }

  void specialise_if_due() {
    const std::chrono::nanoseconds spent = RunClock::now() - started_;
    if (!next_specialisation_ || spent < *next_specialisation_) {
      return;
    }
    const auto budget = static_cast<std::size_t>(spent / time_per_specialiser_step);
    specialise_within(std::min(budget, largest_specialiser_budget));
    if (specialised_) {
      throw Specialised{};
    }
    next_specialisation_ = budget < largest_specialiser_budget
                               ? std::optional(spent * specialisation_backoff)
                               : std::nullopt;
  }

  void specialise_within(std::size_t budget) {
    if (term_.size() > budget / least_specialiser_steps_per_node) {
      return;
    }
    std::unique_ptr<Compilation> compilation = compile(term_);
    const bool succeeded = [&] {
      const Stopwatch stopwatch(statistics_.specialising);
      return specialise(*compilation, budget, settings_.limits);
    }();
    if (succeeded) {
      specialised_ = link(std::move(compilation));
    }
  }

  const spec::Spec& spec_;
  Settings settings_;
  NativeOptions options_;
  Replay replay_;
  Counting counting_;
  bool can_replay_; ///< An external operation may have effects that cannot be hidden.
  Staying staying_;
  std::optional<Executable> axioms_;

  // The current run.
  spec::Term term_;
  Statistics statistics_;
  std::optional<Executable> specialised_;
  RunClock::time_point started_;
  std::optional<std::chrono::nanoseconds> next_specialisation_;
};

} // namespace

std::optional<std::string> why_native_is_unavailable() {
  if (!make_host_target()) {
    return "imi makes machine code only for x86-64";
  }
  try {
    if (Region(1).make_executable()) {
      return std::nullopt;
    }
  } catch (const Halt&) {
    return "the system has no memory for machine code";
  }
  return "the system does not allow executable memory";
}

std::unique_ptr<Rewriter> make_native_rewriter(const spec::Spec& spec, Settings settings,
                                               NativeOptions options) {
  return std::make_unique<NativeRewriter>(spec, std::move(settings), options);
}

} // namespace imi::engine
