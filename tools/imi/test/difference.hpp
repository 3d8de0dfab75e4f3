#pragma once

#include "spec/diagnostic.hpp"
#include "spec/signature.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace imi::tool {

/// Notes that show where the two first differ; none if they are equal.
std::vector<spec::Note> term_difference(const spec::Signature& signature,
                                        const spec::Term& expected, const spec::Term& actual);
std::vector<spec::Note> text_difference(std::string_view expected, std::string_view actual);

/// As a string literal, cut short if it is long.
std::string quoted_line(std::string_view text);

} // namespace imi::tool
