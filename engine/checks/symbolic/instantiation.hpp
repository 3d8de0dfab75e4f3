#pragma once

#include "spec/axiom.hpp"

#include <vector>

namespace imi::engine::checks {

/// The conditions, with `change` applied to each pattern and subject.
template <typename Change>
std::vector<spec::Condition> changed_conditions(const spec::Axiom& axiom, Change change) {
  std::vector<spec::Condition> conditions;
  conditions.reserve(axiom.conditions.size());
  for (const spec::Condition& condition : axiom.conditions) {
    conditions.push_back({change(condition.pattern), change(condition.subject)});
  }
  return conditions;
}

} // namespace imi::engine::checks
