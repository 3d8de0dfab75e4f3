#pragma once

#include "engine/compiler/ir.hpp"

#include <string>

namespace imi::engine::ir {

/// A listing, for tests and for whoever works on the compiler.
std::string to_text(const Program& program, const spec::Signature& signature);

} // namespace imi::engine::ir
