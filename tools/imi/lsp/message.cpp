#include "tools/imi/lsp/message.hpp"

#include <nlohmann/json.hpp>

namespace imi::tool::lsp {
namespace {

using Value = nlohmann::ordered_json;

const Value* field(const Value* value, std::initializer_list<const char*> path) {
  for (const char* key : path) {
    if (value == nullptr || !value->contains(key)) {
      return nullptr;
    }
    value = &(*value)[key];
  }
  return value;
}

std::optional<std::string> string_in(const Value* value) {
  if (value == nullptr || !value->is_string()) {
    return std::nullopt;
  }
  return value->get<std::string>();
}

std::optional<std::int64_t> integer_in(const Value* value) {
  if (value == nullptr || !value->is_number_integer()) {
    return std::nullopt;
  }
  return value->get<std::int64_t>();
}

} // namespace

std::optional<Message> parse_message(const std::string& body) {
  const Value root = Value::parse(body, nullptr, false);
  if (!root.is_object()) {
    return std::nullopt;
  }
  Message message;
  message.method = string_in(field(&root, {"method"})).value_or("");
  if (const auto number = integer_in(field(&root, {"id"}))) {
    message.id = Json(*number);
  } else if (const auto name = string_in(field(&root, {"id"}))) {
    message.id = Json(*name);
  }
  const Value* params = field(&root, {"params"});
  message.uri = string_in(field(params, {"textDocument", "uri"})).value_or("");
  message.version = integer_in(field(params, {"textDocument", "version"}));
  message.root_uri = string_in(field(params, {"rootUri"})).value_or("");
  // The server asks for whole texts, so the last change is all that counts.
  const Value* changes = field(params, {"contentChanges"});
  message.text = string_in(changes != nullptr && changes->is_array() && !changes->empty()
                               ? field(&changes->back(), {"text"})
                               : field(params, {"textDocument", "text"}));
  const auto line = integer_in(field(params, {"position", "line"}));
  const auto character = integer_in(field(params, {"position", "character"}));
  if (line && character) {
    message.position = Position{*line, *character};
  }
  const Value* flag = field(params, {"context", "includeDeclaration"});
  message.includes_declaration = flag != nullptr && flag->is_boolean() && flag->get<bool>();
  return message;
}

} // namespace imi::tool::lsp
