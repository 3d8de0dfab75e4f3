#pragma once

#include "spec/characters.hpp"
#include "spec/load.hpp"
#include "spec/signature.hpp"

#include <string_view>
#include <vector>

namespace imi::spec::rec {

/// How many files may include or import one another in a chain.
inline constexpr std::size_t max_include_depth = 200;

/// A stretch of a file that holds rules or terms. They are read once all declarations are known.
struct Passage {
  Location location;
  std::size_t scope = 0; ///< The imported file whose variables it sees first.
};

/// Every Location here covers one name.
struct SymbolDeclaration {
  Location name;
  SymbolKind kind = SymbolKind::constructor;
  std::vector<Location> parameters;
  Location result;
};

struct VariableDeclaration {
  Location name;
  Location sort;
  std::size_t scope = 0;
};

/// The sections of a file and of all that it includes and imports, merged.
struct Outline {
  std::string name;
  std::vector<Module> modules;
  std::vector<Location> sorts;
  std::vector<SymbolDeclaration> symbols;
  std::vector<VariableDeclaration> variables;
  std::vector<Passage> rules;
  std::vector<Passage> terms;
};

Outline read_outline(const SourcePtr& source, const LoadOptions& options, Diagnostics& diagnostics);

inline std::string_view text_at(const Location& location) {
  return location.source->text().substr(location.span.begin,
                                        location.span.end - location.span.begin);
}

inline std::string name_at(const Location& location) {
  return normalise_name(text_at(location));
}

} // namespace imi::spec::rec
