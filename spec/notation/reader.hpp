#pragma once

#include "spec/diagnostic.hpp"
#include "spec/notation/tree.hpp"

#include <optional>

namespace imi::spec::notation {

/// The items that could be read; the others are reported.
File read_file(const SourcePtr& source, Diagnostics& diagnostics);

/// A source that is one term.
std::optional<Expression> read_expression(const SourcePtr& source, Diagnostics& diagnostics);

} // namespace imi::spec::notation
