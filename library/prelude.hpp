#pragma once

#include "spec/spec.hpp"

#include <algorithm>

namespace imi::library {

inline bool is_in_prelude(const spec::Spec& spec, const spec::Location& location) {
  return std::any_of(spec.modules.begin(), spec.modules.end(), [&](const spec::Module& module) {
    return module.is_prelude && module.source == location.source;
  });
}

} // namespace imi::library
