#include "spec/notation/messages.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {

void stop_at_error_limit(const Diagnostics& diagnostics) {
  if (diagnostics.error_count() >= max_errors) {
    throw TooManyErrors();
  }
}

std::vector<std::string> quoted(std::vector<std::string> names) {
  for (std::string& name : names) {
    name = fmt::format("`{}`", name);
  }
  return names;
}

std::string one_of(const std::vector<std::string>& choices) {
  std::string text;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i > 0) {
      text += i + 1 == choices.size() ? " or " : ", ";
    }
    text += choices[i];
  }
  return text;
}

std::string did_you_mean(const std::optional<std::string>& suggestion) {
  return suggestion ? fmt::format("; did you mean `{}`?", *suggestion) : "";
}

std::string arguments_text(std::size_t count) {
  if (count == 0) {
    return "no arguments";
  }
  return fmt::format("{} argument{}", count, count == 1 ? "" : "s");
}

std::string sorts_text(const Signature& signature, std::span<const SortId> sorts) {
  std::vector<std::string> names;
  // Arithmetic on NATs may be read on INTs too, and is best called by the lesser sort.
  const bool has_nat = std::find(sorts.begin(), sorts.end(), nat_sort) != sorts.end();
  for (const SortId sort : sorts) {
    if (sort != int_sort || !has_nat) {
      names.push_back(signature.sort(sort).name);
    }
  }
  return one_of(names);
}

std::string sorts_of_profile(const Signature& signature, const Symbol& symbol) {
  std::string text;
  for (const Parameter& parameter : symbol.parameters) {
    text += fmt::format("{}{}{}", text.empty() ? "" : ", ", parameter.lazy ? "lazy " : "",
                        signature.sort(parameter.sort).name);
  }
  return (text.empty() ? "" : text + " -> ") + signature.sort(symbol.result).name;
}

std::vector<Note> first_declared_at(const Location& location) {
  if (location.source == nullptr) {
    return {};
  }
  return {{location, "the first declaration is here"}};
}

} // namespace imi::spec::notation
