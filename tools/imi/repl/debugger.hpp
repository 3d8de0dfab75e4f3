#pragma once

#include "engine/reference/reference_rewriter.hpp"

#include <set>
#include <string>

namespace imi::tool::repl {

/// Decides at which steps a run pauses.
class Debugger {
public:
  /// By the operation's name, so that they outlive a reload.
  std::set<std::string> breakpoints;

  /// These three hold until the next pause. A breakpoint pauses in any case.
  void pause_at_any_step() { depths_paused_ = SIZE_MAX; }
  void pause_no_deeper_than(std::size_t depth) { depths_paused_ = depth + 1; }
  void run_freely() { depths_paused_ = 0; }

  [[nodiscard]] bool may_pause() const { return depths_paused_ > 0 || !breakpoints.empty(); }
  [[nodiscard]] bool pauses_at(const spec::Spec& spec, const engine::Step& step) const {
    return step.depth < depths_paused_ ||
           breakpoints.contains(spec.signature.symbol(step.operation).name);
  }

private:
  std::size_t depths_paused_ = 0;
};

} // namespace imi::tool::repl
