#include "engine/compiler/passes/passes.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

constexpr std::size_t fewest_tabulated_keys = 3;

/// The immediate constant that the block hands on, if that is all it does and it goes on as
/// `model`.
std::optional<Word> constant_picked_by(const ir::Block& block, const ir::Exit& model) {
  const ir::Exit& exit = block.exit;
  const bool only_picks = block.instructions.empty() && exit.kind != ir::Exit::Kind::branch &&
                          exit.kind == model.kind && exit.targets == model.targets &&
                          exit.operands.size() == 1 && exit.operands[0].is_constant &&
                          !is_object(exit.operands[0].word);
  return only_picks ? std::optional(exit.operands[0].word) : std::nullopt;
}

bool tabulate(ir::Function& function, ir::BlockId id, ConstantPool& pool) {
  const ir::Exit branch = function.blocks[id].exit;
  ir::Exit onward = function.blocks[branch.targets[0]].exit;
  std::vector<Word> keys;
  for (std::size_t i = 0; i < branch.keys.size(); ++i) {
    if (branch.keys[i].is_boxed ||
        !constant_picked_by(function.blocks[branch.targets[i]], onward)) {
      return false;
    }
    keys.push_back(branch.keys[i].word);
  }
  const std::optional<ir::KeyRange> range = ir::KeyRange::of(keys);
  if (!range) {
    return false;
  }
  // The other keys get their constant too, or else a hole that sends them on their old way.
  const Word for_others =
      constant_picked_by(function.blocks[branch.targets.back()], onward).value_or(hole_word);
  std::vector<Word> entries(range->size + 1, for_others);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    entries[range->index_of(keys[i])] = function.blocks[branch.targets[i]].exit.operands[0].word;
  }

  const ir::Var entry = function.new_variable();
  onward.operands = {ir::Operand::variable(entry)};
  if (for_others == hole_word) {
    const ir::BlockId found = function.new_block();
    function.blocks[found].exit = onward;
    onward = {ir::Exit::Kind::branch,
              onward.operands,
              {branch.targets.back(), found},
              {ir::Key::of(hole_word)},
              {.immediates = true}};
  }
  ir::Block& block = function.blocks[id];
  block.instructions.push_back({ir::Op::look_up,
                                range->lowest,
                                range->shift,
                                {branch.operands[0], ir::Operand::constant(pool.table(entries))},
                                {entry}});
  block.exit = std::move(onward);
  return true;
}

} // namespace

void tabulate_branches(ir::Function& function, ConstantPool& pool) {
  bool changed = false;
  for (ir::BlockId id = 0; id < function.blocks.size(); ++id) {
    if (function.blocks[id].exit.keys.size() >= fewest_tabulated_keys) {
      changed = tabulate(function, id, pool) || changed;
    }
  }
  if (changed) {
    thread_jumps(function);
  }
}

} // namespace imi::engine
