#pragma once

#include "spec/grammar.hpp"

#include <string>

namespace imi::frontend {

/// The literal that a token stands for. Throws Refusal if its text is not of the class's meaning.
spec::Term token_value(const spec::TokenClass& token, const spec::Location& text);

/// The inverse, for a literal of the class's sort. Only a quoted class uses the delimiter.
std::string token_text(const spec::TokenClass& token, const spec::Term& value, char delimiter);

} // namespace imi::frontend
