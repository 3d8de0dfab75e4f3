#pragma once

#include "library/language.hpp"

namespace imi::library {

/// The leftmost of a normal form's innermost calls, outside lazy arguments; null if it has none.
spec::Term innermost_call(const spec::Spec& spec, const spec::Term& normal_form);

/// Says why no axiom rewrites a call: for each of the likeliest, the argument or condition at
/// fault. Conditions are evaluated again for this, without input or output.
spec::Diagnostic explain_stuck(const Language& language, const spec::Term& call,
                               spec::Location place);

} // namespace imi::library
