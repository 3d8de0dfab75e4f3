#include "engine/compiler/passes/passes.hpp"

namespace imi::engine {

void make_loop(ir::Function& function, ir::FunctionId self) {
  std::vector<ir::BlockId> latches;
  for (ir::BlockId id = 0; id < function.blocks.size(); ++id) {
    const ir::Block& block = function.blocks[id];
    if (block.ends_in_tail_call() && block.instructions.back().callee() == self) {
      latches.push_back(id);
    }
  }
  if (latches.empty()) {
    return;
  }

  // The old entry becomes the header. A parameter that no turn changes stays the function's own.
  const ir::BlockId header = function.new_block();
  std::swap(function.blocks[0], function.blocks[header]);
  const std::vector<ir::Var> parameters = std::exchange(function.blocks[header].parameters, {});
  ir::Block& entry = function.blocks[0];
  entry.exit = ir::Exit::jump(header);
  std::vector<ir::Operands> turns;
  for (ir::BlockId& latch : latches) {
    latch = latch == 0 ? header : latch;
    ir::Block& block = function.blocks[latch];
    turns.push_back(std::move(block.instructions.back().operands));
    block.instructions.pop_back();
    block.exit = ir::Exit::jump(header);
  }
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const bool changes = std::any_of(turns.begin(), turns.end(), [&](const ir::Operands& turn) {
      return turn[i] != ir::Operand::variable(parameters[i]);
    });
    entry.parameters.push_back(changes ? function.new_variable() : parameters[i]);
    if (changes) {
      function.blocks[header].parameters.push_back(parameters[i]);
      entry.exit.operands.push_back(ir::Operand::variable(entry.parameters.back()));
      for (std::size_t turn = 0; turn < turns.size(); ++turn) {
        function.blocks[latches[turn]].exit.operands.push_back(turns[turn][i]);
      }
    }
  }
}

} // namespace imi::engine
