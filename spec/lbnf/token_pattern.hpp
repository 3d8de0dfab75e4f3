#pragma once

#include "spec/lbnf/tree.hpp"

#include <string>

namespace imi::spec::lbnf {

/// An LBNF regular expression as a token class's pattern. Throws Refusal.
std::string token_pattern(const SourcePtr& source, const Node& regular);

} // namespace imi::spec::lbnf
