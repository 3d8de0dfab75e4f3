// A run is one or more attempts, each of which replays the input and output of those before:
//
// - The first assumes that no call gets stuck, which closes the sorts and makes the best code. If
//   one does, and stuck calls are to be kept, the next attempt has code that keeps them.
// - The first runs the axioms as they are. If it lasts, another thread specialises them to the
//   program meanwhile, and if that succeeds before the run ends, the run starts again on its code.

#include "engine/native/native_rewriter.hpp"

#include "engine/native/background_specialiser.hpp"
#include "engine/native/machine.hpp"
#include "engine/native/replay.hpp"
#include "engine/native/stopwatch.hpp"
#include "engine/native/target.hpp"
#include "engine/native/ticker.hpp"
#include "engine/runtime/halt.hpp"
#include "engine/runtime/read_back.hpp"
#include "engine/specialiser/specialiser.hpp"
#include "spec/traversal.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

using RunClock = std::chrono::steady_clock;

/// A run is hot when it has lasted this long, and this much more for each node of the program.
constexpr std::chrono::microseconds hot_after{2000};
constexpr std::chrono::nanoseconds hot_after_per_node{500};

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
    try {
      if (options_.specialise == Specialise::always && holds_a_program()) {
        const Stopwatch stopwatch(statistics_.specialising);
        specialised_ = compile_specialised(spec_, counting_, term_, settings_.limits);
      }
      if (!specialised_) {
        if (std::optional<Outcome> outcome = execute_plainly(sink)) {
          return std::move(*outcome);
        }
      }
      Executable specialised = link(std::move(specialised_));
      return execute(specialised, sink);
    } catch (Halt& halt) {
      return std::move(halt.outcome);
    } catch (const std::bad_alloc&) {
      return {.stop = Stop::memory_limit};
    }
  }

  /// None if specialised code was ready first.
  std::optional<Outcome> execute_plainly(const spec::TextSink* sink) {
    std::optional<Executable> for_this_term;
    if (needs_own_code()) {
      for_this_term = link(compile(term_));
    } else if (!axioms_) {
      axioms_ = link(compile({}));
    }
    Executable& plain = for_this_term ? *for_this_term : *axioms_;
    if (options_.specialise != Specialise::when_hot || !can_replay_ || !holds_a_program()) {
      return execute(plain, sink);
    }

    const RunClock::time_point hot_at =
        RunClock::now() + hot_after + hot_after_per_node * term_.size();
    std::optional<BackgroundSpecialiser> specialiser;
    start_ticking(plain);
    try {
      return execute(plain, sink, [&] {
        if (!specialiser && RunClock::now() >= hot_at) {
          specialiser.emplace(spec_, counting_, term_, settings_.limits, statistics_.specialising,
                              [&plain] { plain.machine->request_poll(); });
        } else if (specialiser && (specialised_ = specialiser->take())) {
          throw Specialised{};
        }
      });
    } catch (const Specialised&) {
      return std::nullopt;
    }
  }

  Outcome execute(Executable& executable, const spec::TextSink* sink,
                  std::function<void()> on_poll = {}) {
    Machine& machine = *executable.machine;
    machine.on_poll = std::move(on_poll);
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
    auto machine = std::make_unique<Machine>(*compilation, settings_, options_.pace);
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
  std::unique_ptr<Compilation> specialised_;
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
