#include "engine/compiler/passes/passes.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

/// A block that calls its own function, only builds nodes round the result, and leaves.
struct Wrapping {
  std::size_t call = 0;
  std::size_t node = 0;    ///< The allocation that takes the result,
  std::uint32_t field = 0; ///< as this field.
};

std::optional<Wrapping> wrapping_in(const ir::Block& block, ir::FunctionId self,
                                    const std::vector<std::uint32_t>& uses) {
  const auto& instructions = block.instructions;
  const auto call = std::find_if(instructions.rbegin(), instructions.rend(), [](const auto& each) {
    return each.op != ir::Op::allocate && each.op != ir::Op::counter_add;
  });
  if (block.exit.kind != ir::Exit::Kind::leave || call == instructions.rend() ||
      call->op != ir::Op::call || call->callee() != self || uses[call->results[0]] != 1) {
    return std::nullopt;
  }
  const auto index = static_cast<std::size_t>(instructions.rend() - call - 1);
  for (std::size_t node = index + 1; node < instructions.size(); ++node) {
    const ir::Operands& fields = instructions[node].operands;
    const auto field =
        std::find(fields.begin(), fields.end(), ir::Operand::variable(call->results[0]));
    if (instructions[node].op == ir::Op::allocate && field != fields.end()) {
      return Wrapping{index, node, static_cast<std::uint32_t>(field - fields.begin())};
    }
  }
  return std::nullopt;
}

/// Leaves a hole for the call's result, and gives the call that will fill it.
ir::Instruction take_out_call(ir::Block& block, const Wrapping& wrapping, ir::FunctionId filler) {
  ir::Instruction& node = block.instructions[wrapping.node];
  node.operands[wrapping.field] = ir::Operand::constant(hole_word);
  ir::Instruction call{.subject = filler, .operands = block.instructions[wrapping.call].operands};
  call.operands.push_back(ir::Operand::variable(node.results[0]));
  block.instructions.erase(block.instructions.begin() + std::ptrdiff_t(wrapping.call));
  return call;
}

} // namespace

void pass_destinations(ir::Program& program, ir::FunctionId id) {
  ir::Function& function = program.functions[id];
  if (function.result_count != 1) {
    return;
  }
  const std::vector<std::uint32_t> uses = ir::count_uses(function);
  std::vector<std::optional<Wrapping>> wrappings;
  std::optional<std::uint32_t> field; // the filler writes one field only
  for (const ir::Block& block : function.blocks) {
    const std::optional<Wrapping> wrapping = wrapping_in(block, id, uses);
    field = wrapping && !field ? wrapping->field : field;
    wrappings.push_back(wrapping && wrapping->field == field ? wrapping : std::nullopt);
  }
  if (!field) {
    return;
  }

  const auto filler_id = static_cast<ir::FunctionId>(program.functions.size());
  ir::Function filler = function;
  filler.linkage = ir::Function::Linkage::internal;
  filler.result_count = 0;
  const ir::Operand destination =
      ir::Operand::variable(filler.blocks[0].parameters.emplace_back(filler.new_variable()));
  for (std::size_t i = 0; i < wrappings.size(); ++i) {
    ir::Block& block = filler.blocks[i];
    if (block.exit.kind != ir::Exit::Kind::leave) {
      continue;
    }
    const ir::Instruction fill{ir::Op::fill, 0, *field, {destination, block.exit.operands[0]}};
    if (wrappings[i]) {
      ir::Block& first = function.blocks[i];
      first.instructions.push_back(take_out_call(first, *wrappings[i], filler_id));
      const ir::Instruction rest = take_out_call(block, *wrappings[i], filler_id);
      block.instructions.insert(block.instructions.end(), {fill, rest});
    } else if (block.ends_in_tail_call() && block.instructions.back().callee() == id) {
      ir::Instruction& call = block.instructions.back();
      call.subject = filler_id;
      call.operands.push_back(destination);
      call.results.clear();
    } else {
      block.instructions.push_back(fill);
    }
    block.exit.operands.clear();
  }
  program.add(std::move(filler));
}

} // namespace imi::engine
