#include "engine/specialiser/static_evaluator.hpp"

#include "engine/compiler/folding.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

constexpr std::size_t steps_for_an_object = 32;
constexpr std::size_t fewest_objects_counted = 16;
constexpr std::size_t most_objects_counted = 262'144;

bool is_hole(Value value) {
  return value.kind() == Value::Kind::hole;
}

Value constant_or_hole(std::optional<Word> word) {
  return word ? ir::Operand::constant(*word) : Value();
}

Value combine(ir::Op op, Value a, Value b) {
  if (a.is_constant() && b.is_constant()) {
    return constant_or_hole(fold_words(op, a.word(), b.word()));
  }
  // Only `same` takes objects.
  return a.is_partial() || b.is_partial() ? ir::Operand::constant(false_word) : Value();
}

} // namespace

std::optional<StaticEvaluator::Result> StaticEvaluator::evaluate(ir::FunctionId callee,
                                                                 const Values& arguments) {
  std::size_t objects = fewest_objects_counted;
  for (const Value argument : arguments) {
    objects += argument.size();
  }
  most_steps_ = std::min(objects, most_objects_counted) * steps_for_an_object;
  may_enter_code_ = holds_code(arguments);
  passed_ = arguments;
  result_ = {};
  result_.value = call(callee, 0);
  if (is_hole(result_.value)) {
    budget_.spend(result_.steps);
    return std::nullopt;
  }
  return result_;
}

bool StaticEvaluator::holds_code(const Values& values) const {
  return std::ranges::any_of(values, [this](Value value) { return patterns_.is_code(value); });
}

void StaticEvaluator::gather(const ir::Operands& operands, Frame frame) {
  passed_.resize(operands.size(), boost::container::default_init);
  std::transform(operands.begin(), operands.end(), passed_.begin(),
                 [&](ir::Operand operand) { return value_of(operand, frame); });
}

void StaticEvaluator::bind(const std::vector<ir::Var>& variables, Frame frame) {
  for (std::size_t i = 0; i < variables.size(); ++i) {
    environment_[frame + variables[i]] = passed_[i];
  }
}

/// Null to give up.
const ir::Function* StaticEvaluator::enter(ir::FunctionId callee, Frame frame) {
  if (result_.steps > most_steps_ || (!may_enter_code_ && holds_code(passed_))) {
    return nullptr;
  }
  const ir::Function& function = compilation_.program.functions[callee];
  if (environment_.size() < frame + function.variable_count) {
    environment_.resize(frame + function.variable_count);
  }
  bind(function.parameters(), frame);
  return &function;
}

Value StaticEvaluator::call(ir::FunctionId callee, Frame frame) {
  if (!budget_.has_a_level_left()) {
    return {};
  }
  const Budget::Level level(budget_);
  const ir::Function* function = enter(callee, frame);
  for (ir::BlockId next = 0; function != nullptr && next != ir::no_block;) {
    const ir::Block& block = function->blocks[next];
    result_.steps += block.instructions.size() + 1;
    const bool leaves = block.exit.kind == ir::Exit::Kind::leave;
    const bool loops =
        leaves && block.ends_in_tail_call() && block.instructions.back().callee() < ir::force;
    for (const ir::Instruction& instruction :
         std::span(block.instructions).first(block.instructions.size() - (loops ? 1 : 0))) {
      const Value value = compute(instruction, frame, frame + function->variable_count);
      if (is_hole(value)) {
        return value;
      }
      if (!instruction.results.empty()) {
        environment_[frame + instruction.results[0]] = value;
      }
    }
    if (loops) {
      gather(block.instructions.back().operands, frame);
      function = enter(block.instructions.back().callee(), frame);
      next = 0;
    } else if (leaves) {
      return value_of(block.exit.operands[0], frame);
    } else {
      next = follow(*function, block.exit, frame);
    }
  }
  return {};
}

/// no_block to give up.
ir::BlockId StaticEvaluator::follow(const ir::Function& function, const ir::Exit& exit,
                                    Frame frame) {
  if (exit.kind == ir::Exit::Kind::branch) {
    const std::optional<ir::Key> key = value_of(exit.operands[0], frame).key();
    return key ? exit.target_for(*key) : ir::no_block;
  }
  if (exit.kind == ir::Exit::Kind::jump) {
    gather(exit.operands, frame);
    bind(function.blocks[exit.targets[0]].parameters, frame);
    return exit.targets[0];
  }
  return ir::no_block;
}

Value StaticEvaluator::compute(const ir::Instruction& instruction, Frame frame, Frame next_frame) {
  const auto operand = [&](std::size_t i) { return value_of(instruction.operands[i], frame); };
  switch (instruction.op) {
  case ir::Op::load:
    return operand(0).has_header() ? operand(0).field(instruction.detail) : Value();
  case ir::Op::allocate:
    gather(instruction.operands, frame);
    return store_.object(instruction.subject, passed_);
  case ir::Op::call:
    gather(instruction.operands, frame);
    return instruction.callee() < ir::force ? call(instruction.callee(), next_frame)
                                            : force(instruction.callee(), next_frame);
  case ir::Op::primitive:
    gather(instruction.operands, frame);
    return constant_or_hole(fold_primitive(compilation_, instruction, passed_));
  case ir::Op::same:
  case ir::Op::counter_add:
  case ir::Op::counter_subtract:
  case ir::Op::counter_less:
    return combine(instruction.op, operand(0), operand(1));
  case ir::Op::count:
    if (!operand(0).is_constant() ||
        !fits_small(result_.rewrites += small_value(operand(0).word()))) {
      return {};
    }
    return operand(0);
  default:
    return {};
  }
}

Value StaticEvaluator::force(ir::FunctionId forcer, Frame frame) {
  const std::optional<ir::Key> key = passed_[0].key();
  if (key && !key->is_suspension()) {
    return passed_[0];
  }
  return key && forcer == ir::force
             ? call(compilation_.program.function_of_suspension(key->word), frame)
             : Value();
}

} // namespace imi::engine
