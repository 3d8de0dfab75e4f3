#pragma once

#include "engine/compiler/ir.hpp"
#include "engine/compiler/lowering/lower.hpp"

namespace imi::engine {

/// Gives `function` the body that tries the operation's axioms in order.
void lower_axioms(Lowering& lowering, spec::SymbolId operation, ir::Function& function);

} // namespace imi::engine
