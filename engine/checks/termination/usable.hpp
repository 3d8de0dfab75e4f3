#pragma once

#include "engine/checks/termination/problem.hpp"

#include <functional>

namespace imi::engine::checks::termination {

/// Which rules can take part between two pairs. Only these need to be oriented by an order that
/// could also make `c(x, y)` larger than `x` and `y`, as all the orders here could.
class UsableRules {
public:
  /// Whether an order looks at an argument of a symbol.
  using Filter = std::function<bool(SymbolId symbol, std::size_t argument)>;

  explicit UsableRules(const Problem& problem) : problem_(problem) {}

  /// The rules that may rewrite, at its root, a reduct of an instance of the term.
  const std::vector<std::size_t>& at_root(const Term& term);
  /// A flag for each rule. Without a filter, every argument counts.
  std::vector<bool> flags(const Filter& regards = nullptr);

private:
  const Problem& problem_;
  std::unordered_map<Term, std::vector<std::size_t>, spec::TermHash> at_root_;
};

} // namespace imi::engine::checks::termination
