#include "library/failure.hpp"

#include "library/stuck.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

namespace imi::library {

using engine::Stop;

namespace {

constexpr std::size_t max_error_bytes = 2000;

std::string cut_error_text(const std::string& text) {
  if (text.size() <= max_error_bytes) {
    return text;
  }
  std::size_t end = max_error_bytes;
  while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) {
    --end; // Not in the middle of a character.
  }
  return text.substr(0, end) + "…";
}

std::string limit_message(Stop stop, const engine::Limits& limits, const std::string& where) {
  switch (stop) {
  case Stop::step_limit:
    return fmt::format("the limit of {} steps was reached{}; --max-steps raises it",
                       limits.steps.value_or(0), where);
  case Stop::memory_limit:
    return fmt::format("the memory limit of {} was reached{}; --max-memory raises it",
                       size_text(limits.memory_bytes), where);
  case Stop::integer_limit:
    return fmt::format("an integer passed the limit of {} bits{}; --max-integer-bits raises it",
                       limits.integer_bits, where);
  case Stop::time_limit:
    return fmt::format("the time limit was reached{}; --timeout raises it", where);
  default:
    return "interrupted" + where;
  }
}

} // namespace

spec::Diagnostic describe_failure(const Language& language, const engine::Outcome& outcome,
                                  const spec::Location& input, const engine::Limits& limits) {
  spec::Location place{input.source, outcome.place.known() ? outcome.place : input.span};
  if (!place.source || place.span.end > place.source->text().size()) {
    place.span = {};
  }
  if (outcome.stop == Stop::error) {
    return {spec::Severity::error, place, cut_error_text(outcome.text)};
  }
  if (outcome.stop == Stop::stuck) {
    return explain_stuck(language, outcome.term, place);
  }
  std::string where;
  if (outcome.operation) {
    where = " in " + language.spec().signature.symbol(*outcome.operation).name;
  } else if (outcome.was_printing) {
    where = " while printing the result";
  }
  return {
      .location = place, .message = limit_message(outcome.stop, limits, where), .is_limit = true};
}

std::string_view stop_name(Stop stop) {
  constexpr std::array names{"normal_form",  "error",         "stuck",      "step_limit",
                             "memory_limit", "integer_limit", "time_limit", "interrupted"};
  return names.at(static_cast<std::size_t>(stop));
}

std::string size_text(std::size_t bytes) {
  constexpr std::array units{"bytes", "KiB", "MiB", "GiB", "TiB"};
  constexpr double step = 1024;
  auto amount = static_cast<double>(bytes);
  std::size_t unit = 0;
  for (; amount >= step && unit + 1 < units.size(); ++unit) {
    amount /= step;
  }
  return fmt::format("{:g} {}", std::round(amount * 10) / 10, units.at(unit));
}

} // namespace imi::library
