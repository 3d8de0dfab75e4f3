#pragma once

#include "engine/compiler/compilation.hpp"
#include "engine/specialiser/patterns.hpp"

namespace imi::engine {

/// Runs a call that leaves no code behind, like the look-up of a known name in a state of known
/// shape. Such calls are most of the specialiser's work, and with one path to follow and nothing to
/// emit they run several times faster here than in the Evaluator.
class StaticEvaluator {
public:
  struct Result {
    Value value{};
    std::size_t steps = 0; ///< For the caller to spend.
    std::int64_t rewrites = 0;
  };

  StaticEvaluator(Compilation& compilation, ValueStore& store, const Patterns& patterns,
                  Budget& budget)
      : compilation_(compilation), store_(store), patterns_(patterns), budget_(budget) {}

  /// None if the call depends on an unknown word, has an effect, fails, or runs for longer than the
  /// size of its arguments explains; or if it was given no piece of the program, and comes to one.
  std::optional<Result> evaluate(ir::FunctionId callee, const Values& arguments);

private:
  /// A function's variables, as an offset into `environment_`.
  using Frame = std::size_t;

  [[nodiscard]] Value value_of(ir::Operand operand, Frame frame) const {
    return operand.is_constant ? operand : environment_[frame + operand.var()];
  }
  [[nodiscard]] bool holds_code(const Values& values) const;
  void gather(const ir::Operands& operands, Frame frame);
  void bind(const std::vector<ir::Var>& variables, Frame frame);
  /// These give a hole where they give up.
  Value call(ir::FunctionId callee, Frame frame);
  Value compute(const ir::Instruction& instruction, Frame frame, Frame next_frame);
  Value force(ir::FunctionId forcer, Frame frame);
  const ir::Function* enter(ir::FunctionId callee, Frame frame);
  ir::BlockId follow(const ir::Function& function, const ir::Exit& exit, Frame frame);

  Compilation& compilation_;
  ValueStore& store_;
  const Patterns& patterns_;
  Budget& budget_;
  std::vector<Value> environment_;
  Values passed_; ///< The operands of the call, jump or allocation at hand.
  Result result_;
  std::size_t most_steps_ = 0;
  bool may_enter_code_ = false;
};

} // namespace imi::engine
