#include "engine/native/machine.hpp"

#include "engine/runtime/halt.hpp"

#include <new>

namespace imi::engine {
namespace {

std::int64_t allowed_rewrites(const Limits& limits) {
  return static_cast<std::int64_t>(
      std::min<std::uint64_t>(limits.steps.value_or(largest_small), largest_small));
}

} // namespace

Machine::Machine(Compilation& compilation, const Settings& settings, Heap::Pace pace)
    : program_(compilation.program), code_(generate_code(compilation)),
      context_memory_(sizeof(Context) / word_bytes + code_.overflow_words),
      context_(*new (context_memory_.data()) Context),
      runtime_(
          compilation.representation, settings, [this](Heap& heap) { forward_stack(heap); }, pace),
      stack_(settings.limits.memory_bytes, 2 * code_.largest_frame_words * word_bytes) {
  context_.owner = this;
  context_.service = [](void* owner) { static_cast<Machine*>(owner)->serve(); };
  reset();
}

void Machine::reset() {
  runtime_.heap().clear();
  stack_.reset();
  context_.stack_limit = stack_.limit();
  context_.rewrites_left =
      static_cast<std::int64_t>(small_word(allowed_rewrites(runtime_.settings().limits)));
}

std::uint64_t Machine::rewrites() const {
  const std::int64_t left =
      std::max<std::int64_t>(small_value(static_cast<Word>(context_.rewrites_left)), 0);
  return static_cast<std::uint64_t>(allowed_rewrites(runtime_.settings().limits) - left);
}

Word Machine::call(ir::FunctionId function, std::span<const Word> arguments) {
  const auto& positions = program_.functions[function].original_positions;
  for (std::size_t i = 0; i < positions.size(); ++i) {
    (i < code_.register_count ? context_.registers[i] : overflow()[i - code_.register_count]) =
        positions[i] < arguments.size() ? arguments[positions[i]] : no_place;
  }
  Heap& heap = runtime_.heap();
  context_.heap_next = heap.next;
  context_.heap_limit = heap.limit;
  context_.stack_pointer = stack_.top();
  context_.handler = nullptr;
  is_running_ = true;
  reinterpret_cast<void (*)(Context*, Word)>(code_.address(code_.enter_offset))(
      &context_, code_.address(code_.function_offsets[function]));
  is_running_ = false;
  heap.next = context_.heap_next;
  if (failure_) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
  return context_.registers[0];
}

/// An exception cannot pass through machine code. It waits while the code is made to return at
/// once, by way of the return address at the bottom of the stack.
void Machine::serve() noexcept {
  const Site& site = code_.site_at(*context_.stack_pointer);
  Heap& heap = runtime_.heap();
  heap.next = context_.heap_next - (site.kind == Site::Kind::allocate ? site.subject : 0);
  try {
    try {
      serve(site);
    } catch (Halt& halt) {
      if (halt.outcome.stop != Stop::error || context_.handler == nullptr) {
        if (halt.outcome.stop != Stop::error && halt.outcome.stop != Stop::stuck) {
          halt.outcome.operation = site.operation;
        }
        throw;
      }
      catch_error(std::move(halt.outcome.text));
    }
  } catch (...) {
    failure_ = std::current_exception();
    context_.stack_pointer = stack_.top() - 1;
  }
  context_.heap_next = heap.next;
  context_.heap_limit = heap.limit;
}

void Machine::serve(const Site& site) {
  operands_.clear();
  for (Location operand : site.operands) {
    operands_.push_back(operand.is_constant() ? operand.index
                                              : word_at(operand, context_.stack_pointer + 1));
  }
  const auto symbol = static_cast<spec::SymbolId>(site.subject);
  const auto arguments = [this] { return std::span(operands_).first(operands_.size() - 1); };
  switch (site.kind) {
  case Site::Kind::poll:
    stack_.make_room(context_.stack_pointer, runtime_.heap());
    context_.stack_limit = stack_.limit();
    halt_if_asked(runtime_.settings().limits);
    if (on_poll) {
      on_poll();
    }
    break;
  case Site::Kind::allocate:
    runtime_.heap().allocate(site.subject);
    break;
  case Site::Kind::primitive:
    context_.accumulator = runtime_.primitive(symbol, arguments(), site.sort, operands_.back());
    break;
  case Site::Kind::stuck:
    runtime_.stuck(symbol, arguments(), site.sort, operands_.back());
  case Site::Kind::step_limit:
    halt(Stop::step_limit);
  case Site::Kind::counter_overflow:
    halt(Stop::memory_limit); // written out, the term would fit no memory
  case Site::Kind::entry:
  case Site::Kind::call:
    break;
  }
}

/// Goes on as if the innermost catch's call had returned.
void Machine::catch_error(std::string text) {
  context_.stack_pointer = context_.handler - 1;
  context_.registers[0] = runtime_.caught_error(std::move(text));
}

Word& Machine::word_at(Location location, Word* frame) {
  return location.kind == Location::Kind::reg ? context_.registers[location.index]
                                              : frame[location.index];
}

void Machine::forward_stack(Heap& heap) {
  if (!is_running_) {
    return;
  }
  for (Word* pointer = context_.stack_pointer;;) {
    const Site& site = code_.site_at(*pointer++);
    if (site.kind == Site::Kind::entry) {
      return;
    }
    site.live.for_each([&](Location location) { heap.forward(word_at(location, pointer)); });
    pointer += site.frame_words;
  }
}

} // namespace imi::engine
