#include "engine/compiler/passes/passes.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

using ExitKind = ir::Exit::Kind;

/// Whether a jump to the block can be replaced by the block's exit: it does nothing else, and no
/// later block needs its parameters.
std::vector<bool> find_waypoints(const ir::Function& function) {
  std::vector<std::uint32_t> uses = ir::count_uses(function);
  std::vector<bool> is_waypoint;
  for (const ir::Block& block : function.blocks) {
    const auto& operands = block.exit.operands;
    is_waypoint.push_back(
        block.instructions.empty() &&
        std::all_of(block.parameters.begin(), block.parameters.end(), [&](ir::Var parameter) {
          return uses[parameter] ==
                 std::count(operands.begin(), operands.end(), ir::Operand::variable(parameter));
        }));
  }
  return is_waypoint;
}

void settle_branch(ir::Exit& exit) {
  if (exit.kind != ExitKind::branch) {
    return;
  }
  if (exit.operands[0].is_constant) {
    const ir::BlockId target = exit.target_for(ir::Key::of(exit.operands[0].word));
    exit = target == ir::no_block ? ir::Exit{} : ir::Exit::jump(target);
  } else if (std::adjacent_find(exit.targets.begin(), exit.targets.end(), std::not_equal_to<>()) ==
             exit.targets.end()) {
    exit = exit.targets.empty() ? ir::Exit{} : ir::Exit::jump(exit.targets[0]);
  }
}

/// The operands of a jump's target, with its parameters replaced by the jump's arguments.
ir::Operands as_seen_from(const ir::Exit& jump, const ir::Block& target, ir::Operands operands) {
  for (ir::Operand& operand : operands) {
    const auto found = std::find(target.parameters.begin(), target.parameters.end(), operand.var());
    if (!operand.is_constant && found != target.parameters.end()) {
      operand = jump.operands[static_cast<std::size_t>(found - target.parameters.begin())];
    }
  }
  return operands;
}

/// `f(if c then a else b)` becomes two calls, each of which knows its argument.
void copy_tail_call(ir::Function& function, ir::Block& block) {
  const ir::Block& target = function.blocks[block.exit.targets[0]];
  if (target.instructions.size() == 1 && target.ends_in_tail_call() && !target.parameters.empty()) {
    ir::Instruction call = target.instructions[0];
    call.operands = as_seen_from(block.exit, target, call.operands);
    std::generate(call.results.begin(), call.results.end(),
                  [&] { return function.new_variable(); });
    block.exit = ir::Exit::leave(ir::variables(call.results));
    block.instructions.push_back(std::move(call));
  }
}

/// False if the jump is better left.
bool skip_waypoint(ir::Exit& jump, const ir::Block& waypoint) {
  constexpr std::size_t most_copied_targets = 3;
  ir::Operands operands = as_seen_from(jump, waypoint, waypoint.exit.operands);
  if (waypoint.exit.kind == ExitKind::branch && !operands[0].is_constant &&
      (waypoint.exit.targets.size() > most_copied_targets || waypoint.parameters.empty())) {
    return false;
  }
  jump = waypoint.exit;
  jump.operands = std::move(operands);
  settle_branch(jump);
  return true;
}

void skip_waypoints(ir::Function& function) {
  const std::vector<bool> is_waypoint = find_waypoints(function);
  const auto can_skip = [&](ir::BlockId id) { // it may have gained a call since
    return is_waypoint[id] && function.blocks[id].instructions.empty();
  };
  for (auto block = function.blocks.rbegin(); block != function.blocks.rend(); ++block) {
    ir::Exit& exit = block->exit;
    if (exit.kind == ExitKind::branch) {
      for (ir::BlockId& target : exit.targets) {
        const ir::Exit& onward = function.blocks[target].exit;
        if (can_skip(target) && onward.kind == ExitKind::jump && onward.operands.empty()) {
          target = onward.targets[0];
        }
      }
      settle_branch(exit);
    }
    while (exit.kind == ExitKind::jump && can_skip(exit.targets[0]) &&
           skip_waypoint(exit, function.blocks[exit.targets[0]])) {
    }
    if (exit.kind == ExitKind::jump) {
      copy_tail_call(function, *block);
    }
  }
}

void join_straight_lines(ir::Function& function) {
  std::vector<std::uint32_t> ways_in(function.blocks.size());
  for (const ir::Block& block : function.blocks) {
    for (const ir::BlockId target : block.exit.targets) {
      ++ways_in[target];
    }
  }
  std::vector<std::optional<ir::Operand>> replacement(function.variable_count);
  for (ir::Block& block : function.blocks) {
    while (block.exit.kind == ExitKind::jump && ways_in[block.exit.targets[0]] == 1) {
      ir::Block next = std::exchange(function.blocks[block.exit.targets[0]], {});
      for (std::size_t i = 0; i < next.parameters.size(); ++i) {
        replacement[next.parameters[i]] = block.exit.operands[i];
      }
      std::move(next.instructions.begin(), next.instructions.end(),
                std::back_inserter(block.instructions));
      block.exit = std::move(next.exit);
    }
    ir::for_each_operand(block, [&](ir::Operand& operand) {
      while (!operand.is_constant && replacement[operand.var()]) {
        operand = *replacement[operand.var()];
      }
    });
    settle_branch(block.exit);
  }
}

} // namespace

void thread_jumps(ir::Function& function) {
  order_blocks(function);
  if (function.blocks.size() > 1) {
    skip_waypoints(function);
    order_blocks(function);
    join_straight_lines(function);
    order_blocks(function);
  }
}

} // namespace imi::engine
