#pragma once

#include "engine/compiler/compilation.hpp"
#include "engine/compiler/value.hpp"

namespace imi::engine {

/// The result of a `primitive` instruction, if it is cheap to get now and getting it has no effect.
/// One that would fail is left to fail at run time.
std::optional<Word> fold_primitive(Compilation& compilation, const ir::Instruction& instruction,
                                   const Values& operands);

} // namespace imi::engine
