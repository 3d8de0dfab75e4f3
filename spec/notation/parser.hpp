#pragma once

#include "spec/diagnostic.hpp"
#include "spec/notation/layout.hpp"
#include "spec/notation/tree.hpp"

#include <optional>

namespace imi::spec::notation {

/// Brackets that may be open at once in one sort.
inline constexpr std::size_t max_sort_nesting = 64;

/// Adds the item to the file, or else gives its syntax error.
std::optional<Diagnostic> parse_item(const Item& item, File& file);

} // namespace imi::spec::notation
