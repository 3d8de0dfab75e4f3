#pragma once

#include "frontend/parser/stack_graph.hpp"

#include <array>
#include <map>
#include <set>
#include <vector>

namespace imi::frontend {

/// Leo's optimisation of right recursion, for a stack graph.
///
/// Where one token does not tell whether a right-recursive list ends, a parser reduces the whole
/// list after each element, mostly in vain, which takes quadratic time. But where such a chain of
/// reductions comes out depends only on old parts of the graph, so it is remembered, and the parser
/// goes straight there with a phrase that has no parts. If one of those ends up in the result, its
/// shortcut is withdrawn and the text is parsed again.
class Shortcuts {
public:
  /// The landings at which the chains from this one can do more than reduce. Null if the parser is
  /// to go step by step. The result holds until the next call.
  const std::vector<Landing>* exits(const StackGraph& graph, const Landing& landing, Symbol next,
                                    std::size_t& steps_left);
  /// Tells whether the result had any. The next call of exits() is for a new graph.
  bool withdraw_used(const Forest& forest);

private:
  using Key = std::array<std::uint32_t, 5>;

  struct Chain {
    std::vector<Landing> exits;
    std::size_t length = 0;
  };

  const Chain& explore(const StackGraph& graph, const Landing& start, Symbol next,
                       std::size_t& steps_left);

  std::map<Key, Chain> chains_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> withdrawn_; ///< By where they begin and end.
  std::vector<Landing> exits_;
};

} // namespace imi::frontend
