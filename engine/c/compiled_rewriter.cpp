#include "engine/c/compiled_rewriter.hpp"

#include "engine/c/c_source.hpp"
#include "engine/runtime/halt.hpp"
#include "engine/runtime/read_back.hpp"
#include "engine/runtime/runtime.hpp"
#include "engine/runtime/stack.hpp"
#include "engine/specialiser/specialiser.hpp"

#include <csetjmp>

namespace imi::engine {
namespace {

/// One run of the C code. An exception must not pass through it, so a service that throws jumps
/// instead: to the innermost catch for an error, and otherwise out of the run.
class CompiledRun {
public:
  CompiledRun(Representation& representation, const Settings& settings, const imi_program& program,
              Heap::Pace pace)
      : program_(program), state_(*program.state),
        runtime_(
            representation, settings, [this](Heap& heap) { forward_roots(heap); }, pace),
        stack_(settings.limits.memory_bytes, overrun_bytes()),
        roots_(settings.limits.memory_bytes, overrun_bytes()) {
    state_.owner = this;
    state_.roots = roots_.top();
    state_.collect = [](void* owner, std::size_t words) {
      serve(owner, [=](CompiledRun& run) {
        run.runtime_.heap().next = run.runtime_.heap().allocate(words);
      });
    };
    state_.primitive = [](void* owner, std::uint32_t symbol, std::uint32_t sort,
                          std::size_t count) {
      Word result = 0;
      serve(owner, [&](CompiledRun& run) {
        const Word* operands = run.program_.operands;
        result = run.runtime_.primitive(symbol, {operands, count - 1}, sort, operands[count - 1]);
      });
      return result;
    };
    state_.stuck = [](void* owner, std::uint32_t symbol, std::uint32_t sort, std::size_t count) {
      serve(owner, [=](CompiledRun& run) {
        const Word* operands = run.program_.operands;
        run.runtime_.stuck(symbol, {operands, count - 1}, sort, operands[count - 1]);
      });
    };
    state_.force_catching = [](void* owner, Word value, Word place) {
      return static_cast<CompiledRun*>(owner)->force_catching(value, place);
    };
    state_.grow_stacks = [](void* owner) {
      serve(owner, [](CompiledRun& run) {
        run.stack_.make_room(__builtin_frame_address(0), run.runtime_.heap());
        run.roots_.make_room(run.state_.roots, run.runtime_.heap());
      });
    };
    state_.counter_overflow = [](void* owner) {
      serve(owner, [](CompiledRun& /*run*/) { halt(Stop::memory_limit); });
    };
    publish();
  }

  /// Throws what ended the run, if anything did.
  Word run() {
    Word result = 0;
    stack_.run([&] {
      if (setjmp(exit_) == 0) {
        result = program_.entry();
      }
    });
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    return result;
  }

private:
  /// The run time's own functions run on this stack too, and a C compiler inlines.
  [[nodiscard]] std::size_t overrun_bytes() const {
    return mebibyte + 8 * program_.largest_frame_words * word_bytes;
  }

  void publish() {
    state_.heap_next = runtime_.heap().next;
    state_.heap_limit = runtime_.heap().limit;
    state_.stack_limit = stack_.limit();
    state_.roots_limit = roots_.limit();
  }

  template <class Service>
  static void serve(void* owner, const Service& service) {
    CompiledRun& run = *static_cast<CompiledRun*>(owner);
    run.runtime_.heap().next = run.state_.heap_next;
    std::jmp_buf* way_out = nullptr;
    try {
      service(run);
    } catch (Halt& halt) {
      const bool is_caught = halt.outcome.stop == Stop::error && run.handler_ != nullptr;
      run.error_text_ = halt.outcome.text;
      run.failure_ = is_caught ? nullptr : std::current_exception();
      way_out = is_caught ? run.handler_ : &run.exit_;
    } catch (...) {
      run.failure_ = std::current_exception();
      way_out = &run.exit_;
    }
    run.publish();
    if (way_out != nullptr) {
      std::longjmp(*way_out, 1);
    }
  }

  Word force_catching(Word value, Word place) {
    std::jmp_buf handler;
    std::jmp_buf* const outer = std::exchange(handler_, &handler);
    Word* const roots = state_.roots;
    if (setjmp(handler) == 0) {
      const Word result = program_.force(value, place);
      handler_ = outer;
      return result;
    }
    handler_ = outer;
    state_.roots = roots;
    Word error = 0;
    serve(this, [&error](CompiledRun& run) { error = run.runtime_.caught_error(run.error_text_); });
    return error;
  }

  void forward_roots(Heap& heap) const {
    std::for_each(state_.roots, roots_.top(), [&heap](Word& root) { heap.forward(root); });
  }

  const imi_program& program_;
  imi_state& state_;
  Runtime runtime_;
  Stack stack_;
  Stack roots_;
  std::jmp_buf exit_{};
  std::jmp_buf* handler_ = nullptr;
  std::string error_text_;
  std::exception_ptr failure_;
};

class CompiledRewriter final : public Rewriter {
public:
  CompiledRewriter(const spec::Spec& spec, Settings settings, const imi_program& program,
                   Heap::Pace pace)
      : spec_(spec), settings_(std::move(settings)), program_(program), pace_(pace) {}

  Outcome normalize(const spec::Term& term) override { return run(term, nullptr); }
  Outcome print_normal_form(const spec::Term& term, const spec::TextSink& sink) override {
    return run(term, &sink);
  }

private:
  Outcome run(const spec::Term& term, const spec::TextSink* sink) {
    try {
      // Lowering again gives the layouts that the code was made for. Later passes only add names.
      Compilation lowered(spec_, Staying::declared, Counting::off, term);
      Representation& representation = lowered.representation;
      for (const imi_text& name : std::span(program_.identifiers, program_.identifier_count)) {
        representation.identifier({name.bytes, name.size});
      }
      CompiledRun compiled(representation, settings_, program_, pace_);
      return deliver(representation, compiled.run(), term, sink, settings_.limits);
    } catch (Halt& halt) {
      return std::move(halt.outcome);
    }
  }

  const spec::Spec& spec_;
  Settings settings_;
  const imi_program& program_;
  Heap::Pace pace_;
};

} // namespace

std::string compile_to_c(const spec::Spec& spec, const spec::Term& term, Specialise specialising) {
  std::unique_ptr<Compilation> compilation =
      specialising == Specialise::never ? nullptr
                                        : compile_specialised(spec, Counting::off, term, {});
  if (!compilation) {
    compilation = std::make_unique<Compilation>(spec, Staying::declared, Counting::off, term);
    simplify(*compilation);
  }
  prepare_for_back_end(*compilation);
  return to_c(*compilation);
}

std::unique_ptr<Rewriter> make_compiled_rewriter(const spec::Spec& spec, Settings settings,
                                                 const imi_program& program,
                                                 NativeOptions options) {
  return std::make_unique<CompiledRewriter>(spec, std::move(settings), program, options.pace);
}

} // namespace imi::engine
