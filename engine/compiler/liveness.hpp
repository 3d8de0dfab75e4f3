#pragma once

#include "engine/compiler/ir.hpp"

#include <vector>

namespace imi::engine {

/// Where each variable of a function is still needed, for back ends that go through it in order.
class Liveness {
public:
  explicit Liveness(const ir::Function& function);

  /// What a block needs on entry, apart from its parameters.
  [[nodiscard]] const std::vector<ir::Var>& live_in(ir::BlockId block) const {
    return live_in_[block];
  }
  [[nodiscard]] bool is_used(ir::Var var) const { return uses_[var] > 0; }

  /// Makes is_needed_from speak of this block.
  void enter(ir::BlockId block);
  /// Whether that instruction of the block, or anything later, uses the variable. The block's exit
  /// comes after its last instruction.
  [[nodiscard]] bool is_needed_from(std::size_t index, ir::Var var) const {
    return last_use_[var].block == entered_ && last_use_[var].index >= index;
  }

private:
  struct Use {
    ir::BlockId block = ir::no_block;
    std::size_t index = 0;
  };

  const ir::Function& function_;
  std::vector<std::vector<ir::Var>> live_in_;
  std::vector<std::uint32_t> uses_;
  std::vector<Use> last_use_;
  ir::BlockId entered_ = 0;
};

} // namespace imi::engine
