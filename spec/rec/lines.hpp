#pragma once

#include "spec/rec/outline.hpp"

#include <vector>

/// The grammar of the lines that are not terms. Each function throws Mistake.
namespace imi::spec::rec {

struct Header {
  Location name;
  std::vector<Location> imports;
};

/// `REC-SPEC Name : Import1 Import2`
Header parse_header(const Location& line);
/// `#include "file"`; gives the file's name.
Location parse_include(const Location& line);
/// `Bool Nat`
std::vector<Location> parse_sorts(const Location& line);
/// `f : Nat Nat -> Bool`
std::vector<SymbolDeclaration> parse_symbols(const Location& line, SymbolKind kind);
/// `M N : Nat`
std::vector<VariableDeclaration> parse_variables(const Location& line, std::size_t scope);

} // namespace imi::spec::rec
