#pragma once

#include "spec/lbnf/tree.hpp"

#include <vector>

namespace imi::spec::lbnf {

inline constexpr unsigned max_levels = 1000;

/// The rules that a definition stands for, each of the kind `rule` or `internal`; none for a
/// pragma. A literal in them is one word. Throws Refusal.
std::vector<Node> rules_of(const SourcePtr& source, const Node& definition);

} // namespace imi::spec::lbnf
