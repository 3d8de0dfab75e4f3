#pragma once

#include "spec/notation/scope.hpp"

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace imi::spec::notation {

/// Reports the attributes that an item cannot have, and those with a missing or a needless value.
/// Every item may have `allow`.
void check_attributes(const Scope& scope, const Attributes& attributes,
                      std::initializer_list<std::string_view> known);

bool has_attribute(const Attributes& attributes, std::string_view name);
std::vector<std::string> attribute_values(const Attributes& attributes, std::string_view name);

} // namespace imi::spec::notation
