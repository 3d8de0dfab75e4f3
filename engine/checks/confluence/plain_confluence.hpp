#pragma once

#include "engine/checks/verdict.hpp"
#include "spec/spec.hpp"

#include <optional>
#include <string>

namespace imi::engine::checks::confluence {

// Both take a plain spec (see Traits::is_plain), and speak of all rewriting on open terms.

Verdict decide(const spec::Spec& spec, const Budget& budget);
/// The argument, if one is found.
std::optional<std::string> prove(const spec::Spec& spec, const Budget& budget);

} // namespace imi::engine::checks::confluence
