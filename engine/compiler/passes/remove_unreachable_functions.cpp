#include "engine/compiler/passes/passes.hpp"

namespace imi::engine {

void remove_unreachable_functions(ir::Program& program) {
  std::vector<bool> reached(program.functions.size());
  std::vector<ir::FunctionId> work;
  const auto reach_all = [&](ir::Function::Linkage linkage) {
    for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
      if (program.functions[id].linkage == linkage) {
        work.push_back(id);
      }
    }
  };
  bool forces = false;
  for (reach_all(ir::Function::Linkage::exported); !work.empty();) {
    const ir::FunctionId id = work.back();
    work.pop_back();
    if (reached[id]) {
      continue;
    }
    reached[id] = true;
    for (const ir::Block& block : program.functions[id].blocks) {
      for (const ir::Instruction& instruction : block.instructions) {
        if (instruction.op == ir::Op::call && instruction.callee() < ir::force) {
          work.push_back(instruction.callee());
        } else if (instruction.op == ir::Op::call && !std::exchange(forces, true)) {
          reach_all(ir::Function::Linkage::suspension);
        }
      }
    }
  }
  for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
    if (!reached[id]) {
      program.functions[id].blocks.clear();
    }
  }
}

} // namespace imi::engine
