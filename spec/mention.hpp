#pragma once

#include "spec/source.hpp"

#include <cstdint>
#include <string>

namespace imi::spec {

/// An occurrence of a name in a spec, and what it means there. Editors work from these.
struct Mention {
  enum class Kind : std::uint8_t { module, sort, token, constructor, operation, variable };
  Kind kind = Kind::sort;
  std::string name;
  std::string summary; ///< `f : A, B -> C`
  Location place;
  Location declaration; ///< Has no source for what is built in.

  [[nodiscard]] bool is_declaration() const {
    return place.source == declaration.source && place.span == declaration.span;
  }
};

} // namespace imi::spec
