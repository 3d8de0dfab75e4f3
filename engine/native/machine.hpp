#pragma once

#include "engine/native/code.hpp"
#include "engine/native/context.hpp"
#include "engine/runtime/runtime.hpp"
#include "engine/runtime/stack.hpp"

#include <exception>

namespace imi::engine {

/// Runs a compilation's machine code on a stack of its own, and serves what the code asks for.
class Machine {
public:
  Machine(Compilation& compilation, const Settings& settings, Heap::Pace pace);

  /// If set, it is called soon after each request_poll, and may throw to end the run.
  std::function<void()> on_poll;

  [[nodiscard]] Runtime& runtime() { return runtime_; }
  /// Forgets the last run's objects and counts.
  void reset();
  /// Calls an exported function with the arguments that it was declared with. Throws Halt.
  Word call(ir::FunctionId function, std::span<const Word> arguments);
  /// Any thread may call this.
  void request_poll() { context_.stack_limit.store(~Word{0}, std::memory_order_relaxed); }
  [[nodiscard]] std::uint64_t rewrites() const;

private:
  void serve() noexcept;
  void serve(const Site& site);
  void catch_error(std::string text);
  void forward_stack(Heap& heap);
  [[nodiscard]] Word& word_at(Location location, Word* frame);
  [[nodiscard]] Word* overflow() const { return reinterpret_cast<Word*>(&context_ + 1); }

  const ir::Program& program_;
  Code code_;
  std::vector<Word> context_memory_;
  Context& context_;
  Runtime runtime_;
  Stack stack_;
  std::vector<Word> operands_;
  bool is_running_ = false;
  std::exception_ptr failure_;
};

} // namespace imi::engine
