#pragma once

#include "spec/diagnostic.hpp"

#include <array>
#include <string_view>
#include <vector>

namespace imi::spec::notation {

enum class Section : std::uint8_t {
  language,
  module,
  tokens,
  syntax,
  sorts,
  constructors,
  operations,
  variables,
  axioms,
  semantics,
  laws,
  tests,
  terms,
};

/// In the order of the enumerators.
inline constexpr std::array<std::string_view, 13> section_words{
    "language",  "module", "tokens",    "syntax", "sorts", "constructors", "operations",
    "variables", "axioms", "semantics", "laws",   "tests", "terms"};

struct Item {
  Section section = Section::language;
  Span span;
  bool follows_word = false; ///< It is the rest of the line that starts its section.
};

/// Cuts a file into items by its indentation, so that an error in one leaves the others readable.
std::vector<Item> split_into_items(const SourcePtr& source, Diagnostics& diagnostics);

} // namespace imi::spec::notation
