#pragma once

#include "tools/imi/json.hpp"
#include "tools/imi/lsp/places.hpp"

#include <optional>
#include <string>

namespace imi::tool::lsp {

/// What the server reads of a client's message. A field that is absent, or of the wrong type, is
/// left empty.
struct Message {
  std::string method; ///< A response has none.
  std::optional<Json> id;
  std::string uri;
  std::optional<std::string> text;
  std::optional<std::int64_t> version;
  std::optional<Position> position;
  bool includes_declaration = false;
  std::string root_uri;
};

/// Nothing if the body is not a JSON object.
std::optional<Message> parse_message(const std::string& body);

} // namespace imi::tool::lsp
