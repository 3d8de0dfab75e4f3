#pragma once

#include "spec/spec.hpp"

#include <array>
#include <vector>

namespace imi::engine::checks {

inline constexpr std::size_t max_literal_size = 4;

/// Those of size 1, those of size 2, and so on.
using LiteralsBySize = std::array<std::vector<spec::Term>, max_literal_size>;

/// What a search tries for a built-in sort: small values, then the spec's own literals with their
/// neighbours, then the boundaries of machine words. The later ones count as larger terms.
LiteralsBySize literals_of(const spec::Spec& spec, spec::SortId sort);

} // namespace imi::engine::checks
