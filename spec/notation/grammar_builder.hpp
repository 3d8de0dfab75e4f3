#pragma once

#include "spec/notation/declarations.hpp"
#include "spec/spec.hpp"

#include <span>

namespace imi::spec::notation {

/// Each doubles its production.
inline constexpr std::size_t max_optional_literals = 8;

/// Fills the grammar, but for its start symbol, from the modules' `tokens` and `syntax` and from
/// imported LBNF, and declares the sorts and constructors that it stands for. False if a part of
/// it had errors.
bool build_grammar(Spec& spec, Declarations& declarations, std::span<const ModuleId> modules);

} // namespace imi::spec::notation
