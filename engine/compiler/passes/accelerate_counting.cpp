// `lt(s(m), s(n)) = lt(m, n)` takes min(m, n) steps, and `plus(m, s(n)) = s(plus(m, n))` takes n.
// On counters each step only adds -1, 0 or 1 to an argument, and 0 or 1 to the result, so all of
// them together are one subtraction or addition. What is left is a call with a zero argument, which
// the inliner then resolves.

#include "engine/compiler/passes/passes.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

constexpr ir::Operand counter_zero{true, small_word(0)};
constexpr ir::Operand counter_one{true, small_word(1)};

/// What one step of the recursion does.
struct Stride {
  std::vector<int> of_argument;
  std::vector<ir::Var> falling; ///< The parameters that go down.
  bool raises_result = false;
  bool counts = false;
  std::size_t call_index = 0;
};

class Accelerator {
public:
  Accelerator(ir::Function& function, ir::FunctionId self)
      : function_(function), self_(self), uses_(ir::count_uses(function)),
        definitions_(function.variable_count), only_way_in_(function.blocks.size(), ir::no_block) {
    std::vector<bool> reached(function.blocks.size());
    for (ir::BlockId id = 0; id < function.blocks.size(); ++id) {
      for (const ir::Instruction& instruction : function.blocks[id].instructions) {
        for (const ir::Var result : instruction.results) {
          definitions_[result] = &instruction;
        }
      }
      for (const ir::BlockId target : function.blocks[id].exit.targets) {
        only_way_in_[target] = reached[target] ? ir::no_block : id;
        reached[target] = true;
      }
    }
  }

  bool accelerate() {
    std::vector<std::pair<ir::BlockId, Stride>> found;
    for (ir::BlockId id = 0; id < function_.blocks.size(); ++id) {
      if (std::optional<Stride> stride = stride_of(id); stride && is_always_taken(id, *stride)) {
        found.emplace_back(id, std::move(*stride));
      }
    }
    for (const auto& [block, stride] : found) {
      rewrite(block, stride);
    }
    return !found.empty();
  }

private:
  /// 0 if `operand` is `base`, and 1 or -1 if it is next to it.
  [[nodiscard]] std::optional<int> step_from(ir::Var base, ir::Operand operand) const {
    if (operand == ir::Operand::variable(base)) {
      return 0;
    }
    const ir::Instruction* source = operand.is_constant ? nullptr : definitions_[operand.var()];
    if (source == nullptr ||
        (source->op != ir::Op::counter_add && source->op != ir::Op::counter_subtract) ||
        source->operands != ir::Operands{ir::Operand::variable(base), counter_one}) {
      return std::nullopt;
    }
    return source->op == ir::Op::counter_add ? 1 : -1;
  }

  [[nodiscard]] std::optional<Stride> stride_of(ir::BlockId id) const {
    const ir::Block& block = function_.blocks[id];
    const auto call = std::find_if(block.instructions.begin(), block.instructions.end(),
                                   [](const auto& each) { return each.op == ir::Op::call; });
    if (block.exit.kind != ir::Exit::Kind::leave || call == block.instructions.end() ||
        call->callee() != self_) {
      return std::nullopt;
    }
    const std::optional<int> result_step = step_from(call->results[0], block.exit.operands[0]);
    if (!result_step || block.instructions.end() - call != 1 + *result_step) {
      return std::nullopt;
    }
    Stride stride{{}, {}, *result_step == 1, false, std::size_t(call - block.instructions.begin())};
    for (ir::Var parameter = 0; parameter < call->operands.size(); ++parameter) {
      const std::optional<int> step =
          uses_[parameter] == 0 ? 0 : step_from(parameter, call->operands[parameter]);
      if (!step) {
        return std::nullopt;
      }
      stride.of_argument.push_back(*step);
      if (*step < 0) {
        stride.falling.push_back(parameter);
      }
    }
    return stride.falling.size() == 1 || stride.falling.size() == 2 ? std::optional(stride)
                                                                    : std::nullopt;
  }

  /// Whether every step takes the same way to the call for as long as no falling counter is zero,
  /// and does nothing on the way.
  bool is_always_taken(ir::BlockId id, Stride& stride) const {
    for (std::size_t end = stride.call_index;; end = function_.blocks[id].instructions.size()) {
      for (const ir::Instruction& each : std::span(function_.blocks[id].instructions).first(end)) {
        if (each.op == ir::Op::count && each.operands[0] == counter_one && !stride.counts) {
          stride.counts = true;
        } else if (each.op != ir::Op::load && each.op != ir::Op::counter_add &&
                   each.op != ir::Op::counter_subtract) {
          return false;
        }
      }
      if (id == 0) {
        return true;
      }
      if (only_way_in_[id] == ir::no_block ||
          !stays_on_course(function_.blocks[only_way_in_[id]].exit, id, stride)) {
        return false;
      }
      id = only_way_in_[id];
    }
  }

  static bool stays_on_course(const ir::Exit& exit, ir::BlockId taken, const Stride& stride) {
    if (exit.kind != ir::Exit::Kind::branch || exit.operands[0].is_constant ||
        exit.operands[0].var() >= stride.of_argument.size()) {
      return false;
    }
    const int step = stride.of_argument[exit.operands[0].var()];
    return step == 0 || (step < 0 && exit.keys == std::vector{ir::Key::of(counter_zero.word)} &&
                         taken != exit.targets[0]);
  }

  ir::Operand emit(ir::BlockId block, ir::Instruction instruction) {
    instruction.results = {function_.new_variable()};
    function_.blocks[block].instructions.push_back(std::move(instruction));
    return ir::Operand::variable(function_.variable_count - 1);
  }

  void rewrite(ir::BlockId block, const Stride& stride) {
    function_.blocks[block].instructions.resize(stride.call_index);
    if (stride.falling.size() == 1) {
      leap(block, stride, stride.falling[0]);
      return;
    }
    const ir::Operand first_is_less =
        emit(block, {.op = ir::Op::counter_less, .operands = ir::variables(stride.falling)});
    const std::vector<ir::BlockId> ways{function_.new_block(), function_.new_block()};
    function_.blocks[block].exit = {ir::Exit::Kind::branch,
                                    {first_is_less},
                                    ways,
                                    {ir::Key::of(true_word), ir::Key::of(false_word)}};
    leap(ways[0], stride, stride.falling[0]);
    leap(ways[1], stride, stride.falling[1]);
  }

  /// Takes as many steps as `least` holds.
  void leap(ir::BlockId block, const Stride& stride, ir::Var least) {
    const ir::Operand steps = ir::Operand::variable(least);
    const auto moved = [&](ir::Operand from, int step) {
      const ir::Op op = step > 0 ? ir::Op::counter_add : ir::Op::counter_subtract;
      return step == 0 ? from : emit(block, {.op = op, .operands = {from, steps}});
    };
    if (stride.counts) { // the first step is counted already
      const ir::Operand others =
          emit(block, {.op = ir::Op::counter_subtract, .operands = {steps, counter_one}});
      function_.blocks[block].instructions.push_back({.op = ir::Op::count, .operands = {others}});
    }
    ir::Operands arguments;
    for (ir::Var parameter = 0; parameter < stride.of_argument.size(); ++parameter) {
      arguments.push_back(parameter == least ? counter_zero
                                             : moved(ir::Operand::variable(parameter),
                                                     stride.of_argument[parameter]));
    }
    const ir::Operand rest =
        emit(block, {.op = ir::Op::call, .subject = self_, .operands = arguments});
    function_.blocks[block].exit = ir::Exit::leave({moved(rest, stride.raises_result ? 1 : 0)});
  }

  ir::Function& function_;
  ir::FunctionId self_;
  std::vector<std::uint32_t> uses_;
  std::vector<const ir::Instruction*> definitions_;
  std::vector<ir::BlockId> only_way_in_;
};

} // namespace

bool accelerate_counting(ir::Function& function, ir::FunctionId self) {
  return Accelerator(function, self).accelerate();
}

} // namespace imi::engine
