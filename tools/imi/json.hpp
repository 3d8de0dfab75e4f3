#pragma once

#include "spec/diagnostic.hpp"

#include <nlohmann/json_fwd.hpp>

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace imi::tool {

/// A JSON value to be written. It keeps the library's large header out of the commands.
class Json {
public:
  Json(); ///< null
  Json(bool value);
  Json(std::int64_t value);
  template <std::integral Number>
  Json(Number value) : Json(static_cast<std::int64_t>(value)) {}
  Json(double value);
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(Json other) noexcept;
  ~Json();

  static Json array();
  /// Keys keep the order in which they are given.
  static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});

  Json& push(Json element);
  Json& set(std::string_view key, Json value);

  /// On one line. Bytes that are not UTF-8 become U+FFFD.
  [[nodiscard]] std::string dump() const;

private:
  std::unique_ptr<nlohmann::ordered_json> value_;
};

/// `file`, `line`, `column`, `end_line` and `end_column`, as far as they are known; or null.
Json to_json(const spec::Location& location);
/// `severity`, `message`, `location`, `notes`, and a warning's `code`.
Json to_json(const spec::Diagnostic& diagnostic);
Json to_json(const spec::Diagnostics& diagnostics);

/// One line of standard output.
void print_json(const Json& value);

} // namespace imi::tool
