#pragma once

#include "spec/diagnostic.hpp"

#include <string>
#include <vector>

namespace imi::spec::lbnf {

inline constexpr unsigned max_nesting = 200;

/// A phrase of an LBNF file.
struct Node {
  enum class Kind : std::uint8_t {
    file,
    // Definitions, with their parts.
    rule,        ///< Label, category, items.
    internal,    ///< Likewise.
    rules,       ///< Category, items...
    separator,   ///< [nonempty], category, string.
    terminator,  ///< Likewise.
    coercions,   ///< Category, integer.
    token,       ///< Name, regular expression.
    comment,     ///< One or two strings.
    entrypoints, ///< Categories.
    define,      ///< Name, parameters..., expression.
    // Labels other than a name.
    no_label,
    nil_label,
    singleton_label,
    cons_label,
    // A category is a name, or a list of one category. An expression may be a list too.
    name,
    list,
    items,
    nonempty,
    // Literals.
    string,
    character,
    integer,
    decimal,
    // Expressions.
    cons, ///< Elements..., tail; just the tail, if there is no `:`.
    call, ///< Name, arguments.
    // Regular expressions. The first four may have a single part.
    choice,
    difference,
    sequence,
    repetition, ///< An expression, and the names `*`, `+` or `?`.
    any_of,     ///< A string.
    all_of,     ///< A string.
  };

  Kind kind = Kind::file;
  Span span{};
  std::string text{}; ///< Of a name or a literal, with its escapes read.
  std::vector<Node> parts{};

  const Node& operator[](std::size_t index) const { return parts[index]; }
};

/// Throws Refusal at a syntax error.
Node parse_file(const SourcePtr& source);

[[noreturn]] inline void refuse(const SourcePtr& source, Span span, std::string message) {
  throw Refusal({.location = {source, span}, .message = std::move(message)});
}

} // namespace imi::spec::lbnf
