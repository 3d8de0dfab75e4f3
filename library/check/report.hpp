#pragma once

#include "library/check/check.hpp"

#include <string>

namespace imi::library {

/// The verdict's line and, indented below it, the witness and the details.
std::string describe(const Language& language, const Finding& finding,
                     spec::Colour colour = spec::Colour::off);

/// A term in about `width` characters at most, with its phrases as program text in `[[ ]]`.
std::string with_quotations(const Language& language, const spec::Term& term,
                            std::span<const spec::Variable> variables, std::size_t width);

} // namespace imi::library
