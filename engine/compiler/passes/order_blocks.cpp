#include "engine/compiler/passes/passes.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

enum class Heat : std::uint8_t { halts, leaves, loops };

/// Reverse postorder. Of a block's successors the hottest is visited last, and so comes next.
std::vector<ir::BlockId> reverse_postorder(const ir::Function& function,
                                           const std::vector<Heat>& heat) {
  std::vector<ir::BlockId> order;
  order.reserve(function.blocks.size());
  std::vector<bool> seen(function.blocks.size());
  std::vector<std::pair<ir::BlockId, bool>> work{{0, false}}; // a block, and whether it is done
  while (!work.empty()) {
    const auto [block, done] = work.back();
    work.pop_back();
    if (done) {
      order.push_back(block);
    } else if (!seen[block]) {
      seen[block] = true;
      work.emplace_back(block, true);
      for (const Heat wanted : {Heat::loops, Heat::leaves, Heat::halts}) {
        for (const ir::BlockId target : function.blocks[block].exit.targets) {
          if (heat[target] == wanted) {
            work.emplace_back(target, false);
          }
        }
      }
    }
  }
  std::reverse(order.begin(), order.end());
  return order;
}

std::vector<Heat> heat_of_blocks(const ir::Function& function) {
  std::vector<Heat> heat(function.blocks.size(), Heat::loops); // what a back edge finds
  const std::vector<ir::BlockId> order = reverse_postorder(function, heat);
  for (auto block = order.rbegin(); block != order.rend(); ++block) {
    const ir::Exit& exit = function.blocks[*block].exit;
    Heat hottest = exit.kind == ir::Exit::Kind::leave ? Heat::leaves : Heat::halts;
    for (const ir::BlockId target : exit.targets) {
      hottest = std::max(hottest, heat[target]);
    }
    heat[*block] = hottest;
  }
  return heat;
}

/// Keeps just these blocks, in this order.
void rearrange(ir::Function& function, const std::vector<ir::BlockId>& order) {
  if (order.size() == function.blocks.size() && std::is_sorted(order.begin(), order.end())) {
    return;
  }
  std::vector<ir::BlockId> position(function.blocks.size());
  std::vector<ir::Block> blocks;
  blocks.reserve(order.size());
  for (const ir::BlockId block : order) {
    position[block] = static_cast<ir::BlockId>(blocks.size());
    blocks.push_back(std::move(function.blocks[block]));
  }
  for (ir::Block& block : blocks) {
    for (ir::BlockId& target : block.exit.targets) {
      target = position[target];
    }
  }
  function.blocks = std::move(blocks);
}

} // namespace

// The edges usually go forward already, and then one sweep is enough.
void order_blocks(ir::Function& function) {
  if (function.blocks.size() == 1) {
    return;
  }
  std::vector<ir::BlockId> reached(function.blocks.size(), ir::no_block);
  reached[0] = 0;
  for (ir::BlockId block = 0; block < reached.size(); ++block) {
    for (const ir::BlockId target : function.blocks[block].exit.targets) {
      if (target <= block) {
        lay_out_blocks(function);
        return;
      }
      reached[target] = reached[block] == block ? target : reached[target];
    }
  }
  std::erase(reached, ir::no_block);
  rearrange(function, reached);
}

void lay_out_blocks(ir::Function& function) {
  if (function.blocks.size() == 1) {
    return;
  }
  const std::vector<Heat> heat = heat_of_blocks(function);
  std::vector<ir::BlockId> order = reverse_postorder(function, heat);
  std::stable_partition(order.begin(), order.end(),
                        [&](ir::BlockId block) { return heat[block] != Heat::halts; });
  rearrange(function, order);
}

} // namespace imi::engine
