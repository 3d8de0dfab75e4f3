#pragma once

#include "library/language.hpp"

#include <string>
#include <vector>

/// A spec laid out for reading, in no particular markup. All its strings are plain text.
namespace imi::library::typeset {

enum class Style : std::uint8_t {
  plain,
  keyword,
  sort,
  symbol,
  variable,
  subscript,
  code, ///< Text of the object language, and literals.
  sign, ///< One mathematical character, or `::=`.
};

struct Piece {
  Style style;
  std::string text;
  std::string anchor{}; ///< Of the declaration that a name refers to.
  bool declares = false;
};

using Line = std::vector<Piece>;

/// `left sign right`, with more lines below it and a tag in the margin.
struct Row {
  Line left{};
  std::string sign{};
  Line right{};
  std::vector<Line> conditions{};
  Line tag{};
};

struct Block {
  enum class Kind : std::uint8_t { heading, prose, declarations, equations };
  Kind kind;
  std::string text{}; ///< Of a heading or prose.
  std::vector<Row> rows{};
};

struct Chapter {
  std::string title;
  std::vector<Block> blocks{};
};

struct Document {
  std::string title;
  std::vector<Chapter> chapters{}; ///< One for each file but the prelude's, imports first.
};

Document lay_out(const Language& language);

/// One self-contained page.
std::string to_html(const Document& document);
/// A whole document, which needs only LaTeX's base packages.
std::string to_latex(const Document& document);

} // namespace imi::library::typeset
