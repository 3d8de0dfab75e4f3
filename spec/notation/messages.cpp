#include "spec/notation/messages.hpp"

#include <fmt/core.h>

namespace imi::spec::notation {

Diagnostic TooManyErrors::notice() {
  return {.location = {}, .message = fmt::format("stopped after {} errors", max_errors)};
}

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
  for (const SortId sort : sorts) {
    names.push_back(signature.sort(sort).name);
  }
  return one_of(names);
}

std::vector<Note> first_declared_at(const Location& location) {
  if (location.source == nullptr) {
    return {};
  }
  return {{location, "the first declaration is here"}};
}

} // namespace imi::spec::notation
