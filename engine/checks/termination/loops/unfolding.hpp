#pragma once

#include "engine/checks/termination/loops/loop.hpp"
#include "engine/checks/termination/problem.hpp"

namespace imi::engine::checks::termination {

/// Searches for loops by unfolding (Payet, 2008): dependency pairs are narrowed, forward and
/// backward, until a left side semi-unifies with its right side. It uses the axioms that have no
/// conditions, outside lazy arguments.
class LoopSearch {
public:
  /// `may_recur` says whether an axiom's calls are tried as a loop's own. Others still rewrite
  /// their arguments.
  LoopSearch(const spec::Spec& spec, Vocabulary& vocabulary,
             const std::function<bool(spec::AxiomId)>& may_recur, const Budget& budget);
  LoopSearch(const LoopSearch&) = delete;
  LoopSearch& operator=(const LoopSearch&) = delete;
  ~LoopSearch();

  /// The next loop, while fewer than so many unfoldings have been made in all.
  std::optional<Loop> next(std::size_t max_unfoldings, const Budget& budget);
  [[nodiscard]] std::size_t unfoldings() const;

private:
  class Unfolder;
  std::vector<std::unique_ptr<Unfolder>> unfolders_;
};

} // namespace imi::engine::checks::termination
