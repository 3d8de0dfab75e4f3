#include "tools/imi/json.hpp"

#include "tools/imi/console.hpp"

#include <nlohmann/json.hpp>

#include <array>

namespace imi::tool {

using JsonValue = nlohmann::ordered_json;

Json::Json() : value_(std::make_unique<JsonValue>()) {}
Json::Json(bool value) : value_(std::make_unique<JsonValue>(value)) {}
Json::Json(std::int64_t value) : value_(std::make_unique<JsonValue>(value)) {}
Json::Json(double value) : value_(std::make_unique<JsonValue>(value)) {}
Json::Json(std::string_view text) : value_(std::make_unique<JsonValue>(text)) {}
Json::Json(const Json& other) : value_(std::make_unique<JsonValue>(*other.value_)) {}
Json::Json(Json&& other) noexcept = default;
Json::~Json() = default;

Json& Json::operator=(Json other) noexcept {
  value_.swap(other.value_);
  return *this;
}

Json Json::array() {
  Json made;
  *made.value_ = JsonValue::array();
  return made;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json made;
  *made.value_ = JsonValue::object();
  for (const auto& [key, value] : members) {
    made.set(key, value);
  }
  return made;
}

Json& Json::push(Json element) {
  value_->push_back(std::move(*element.value_));
  return *this;
}

Json& Json::set(std::string_view key, Json value) {
  (*value_)[std::string(key)] = std::move(*value.value_);
  return *this;
}

std::string Json::dump() const {
  return value_->dump(-1, ' ', false, JsonValue::error_handler_t::replace);
}

Json to_json(const spec::Location& location) {
  if (!location.source) {
    return {};
  }
  Json json = Json::object({{"file", location.source->name()}});
  if (location.span.known()) {
    const spec::LineColumn begin = location.source->position(location.span.begin);
    const spec::LineColumn end = location.source->position(location.span.end);
    json.set("line", begin.line).set("column", begin.column);
    json.set("end_line", end.line).set("end_column", end.column);
  }
  return json;
}

Json to_json(const spec::Diagnostic& diagnostic) {
  constexpr std::array severities{"error", "warning", "note"};
  Json notes = Json::array();
  for (const spec::Note& note : diagnostic.notes) {
    notes.push(Json::object({{"message", note.message}, {"location", to_json(note.location)}}));
  }
  Json json =
      Json::object({{"severity", severities.at(static_cast<std::size_t>(diagnostic.severity))},
                    {"message", diagnostic.message},
                    {"location", to_json(diagnostic.location)},
                    {"notes", notes}});
  if (!diagnostic.code.empty()) {
    json.set("code", diagnostic.code);
  }
  return json;
}

Json to_json(const spec::Diagnostics& diagnostics) {
  Json json = Json::array();
  for (const spec::Diagnostic& diagnostic : diagnostics.all()) {
    json.push(to_json(diagnostic));
  }
  return json;
}

void print_json(const Json& value) {
  print(value.dump() + "\n");
}

} // namespace imi::tool
