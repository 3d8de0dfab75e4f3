#include "spec/notation/attributes.hpp"

#include "spec/notation/messages.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

void check_value(const Scope& scope, const Attribute& attribute) {
  const std::string& name = attribute.name.text;
  const bool needs_value = name == "allow" || name == "priority" || name == "not-before";
  const bool may_have_value = name == "left" || name == "right" || name == "non-assoc";
  if (needs_value && !attribute.value) {
    scope.error(attribute.name.span, fmt::format("`{}` needs a value after it", name));
  } else if (attribute.value && !needs_value && !may_have_value) {
    scope.error(attribute.value->span,
                fmt::format("`{}` takes no value; a comma separates attributes", name));
  }
}

} // namespace

void check_attributes(const Scope& scope, const Attributes& attributes,
                      std::initializer_list<std::string_view> known) {
  for (const Attribute& attribute : attributes) {
    const std::string& name = attribute.name.text;
    if (name == "allow" || std::find(known.begin(), known.end(), name) != known.end()) {
      check_value(scope, attribute);
      continue;
    }
    std::vector<std::string> names(known.begin(), known.end());
    names.emplace_back("allow");
    const auto meant = nearest_name(name, names);
    scope.error(attribute.name.span,
                fmt::format("this item has no attribute `{}`{}", name,
                            meant ? did_you_mean(meant) : "; expected " + one_of(quoted(names))));
  }
}

bool has_attribute(const Attributes& attributes, std::string_view name) {
  return std::any_of(attributes.begin(), attributes.end(),
                     [&](const Attribute& attribute) { return attribute.name.text == name; });
}

std::vector<std::string> attribute_values(const Attributes& attributes, std::string_view name) {
  std::vector<std::string> values;
  for (const Attribute& attribute : attributes) {
    if (attribute.name.text == name && attribute.value) {
      values.push_back(attribute.value->text);
    }
  }
  return values;
}

} // namespace imi::spec::notation
