#include "engine/compiler/liveness.hpp"

namespace imi::engine {

// In SSA form a variable is live on every path back from a use to its one definition.
Liveness::Liveness(const ir::Function& function)
    : function_(function), live_in_(function.blocks.size()), uses_(ir::count_uses(function)),
      last_use_(function.variable_count) {
  std::vector<std::vector<ir::BlockId>> predecessors(function.blocks.size());
  std::vector<ir::BlockId> home(function.variable_count);
  std::vector<std::pair<ir::Var, ir::BlockId>> distant_uses;
  for (ir::BlockId id = 0; id < function.blocks.size(); ++id) {
    const ir::Block& block = function.blocks[id];
    for (const ir::BlockId target : block.exit.targets) {
      predecessors[target].push_back(id);
    }
    for (const ir::Var parameter : block.parameters) {
      home[parameter] = id;
    }
    for (const ir::Instruction& instruction : block.instructions) {
      for (const ir::Var result : instruction.results) {
        home[result] = id;
      }
    }
    ir::for_each_operand(block, [&](const ir::Operand& operand) {
      if (!operand.is_constant && home[operand.var()] != id) {
        distant_uses.emplace_back(operand.var(), id);
      }
    });
  }

  std::sort(distant_uses.begin(), distant_uses.end());
  std::vector<ir::BlockId> work;
  for (const auto& [var, user] : distant_uses) {
    for (work.push_back(user); !work.empty();) {
      const ir::BlockId block = work.back();
      work.pop_back();
      std::vector<ir::Var>& live = live_in_[block];
      if (block != home[var] && (live.empty() || live.back() != var)) {
        live.push_back(var);
        work.insert(work.end(), predecessors[block].begin(), predecessors[block].end());
      }
    }
  }
}

void Liveness::enter(ir::BlockId block) {
  entered_ = block;
  const ir::Block& code = function_.blocks[block];
  const auto note = [&](const ir::Operands& operands, std::size_t index) {
    for (const ir::Operand& operand : operands) {
      if (!operand.is_constant) {
        last_use_[operand.var()] = {block, index};
      }
    }
  };
  const std::size_t exit = code.instructions.size();
  for (std::size_t index = 0; index < exit; ++index) {
    note(code.instructions[index].operands, index);
  }
  note(code.exit.operands, exit);
  for (const ir::BlockId target : code.exit.targets) {
    for (const ir::Var var : live_in_[target]) {
      last_use_[var] = {block, exit + 1};
    }
  }
}

} // namespace imi::engine
