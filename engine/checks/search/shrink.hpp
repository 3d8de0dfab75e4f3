#pragma once

#include "engine/checks/search/search.hpp"

namespace imi::engine::checks {

/// Replaces parts of a failing instance by their own parts, or by the first terms of their sort,
/// for as long as it gets smaller and still fails.
Instance shrink(const spec::Signature& signature, TermSpace& space, const Goal& goal,
                Instance instance, const std::function<bool(const Instance&)>& fails);

} // namespace imi::engine::checks
