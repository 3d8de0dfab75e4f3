#pragma once

#include "frontend/parser/table.hpp"

namespace imi::frontend {

/// The LR(0) automaton with its LALR(1) lookaheads, without the items that priorities bar.
Table build_automaton(const Rules& rules, const Precedence& precedence);

} // namespace imi::frontend
