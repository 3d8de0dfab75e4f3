#pragma once

#include "engine/checks/termination/problem.hpp"

namespace imi::engine::checks::termination {

struct Uncurried {
  SymbolId application;
  std::vector<Rule> rules; ///< If these terminate, so do the given ones.
};

/// Where a binary symbol acts as function application, `app(app(f, x), y)` becomes `f_2(x, y)`, so
/// that orders can tell the functions apart (Hirokawa, Middeldorp and Zankl, 2008).
std::optional<Uncurried> uncurry(const std::vector<Rule>& rules, Vocabulary& vocabulary);

} // namespace imi::engine::checks::termination
