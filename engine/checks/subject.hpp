#pragma once

#include "engine/checks/traits.hpp"
#include "spec/spec.hpp"

#include <functional>
#include <string>

namespace imi::engine::checks {

/// Prints a syntax term as program text. The front end lies outside this layer, so it is handed in.
using Unparser = std::function<std::string(const spec::Term&)>;

/// The spec under examination, which must outlive this.
struct Subject {
  explicit Subject(const spec::Spec& examined, Unparser unparser = {})
      : spec(examined), signature(examined.signature), traits(examined),
        unparse(std::move(unparser)) {}

  const spec::Spec& spec;
  const spec::Signature& signature;
  Traits traits;
  Unparser unparse;
};

} // namespace imi::engine::checks
