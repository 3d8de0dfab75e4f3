#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/subject.hpp"
#include "spec/diagnostic.hpp"

#include <functional>
#include <optional>
#include <vector>

namespace imi::engine::checks {

/// Gives the warning, without its code, for a shortest ambiguous sentence. The front end lies
/// outside this layer, so it is handed in.
using AmbiguitySearch = std::function<std::optional<spec::Diagnostic>(const Budget&)>;

/// Warnings about what is allowed but probably not meant. Those silenced in place are left out.
std::vector<spec::Diagnostic> lint(const Subject& subject, const AmbiguitySearch& find_ambiguity,
                                   const Budget& budget);

} // namespace imi::engine::checks
