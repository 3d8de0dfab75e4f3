#pragma once

#include "tools/imi/json.hpp"

#include <optional>
#include <string>

namespace imi::tool::lsp {

inline constexpr std::size_t max_message_bytes = std::size_t{256} << 20U;

/// The protocol's framing, on standard input and output: headers, an empty line, and a body of
/// `Content-Length` bytes.
class Channel {
public:
  /// Nothing at the end of the input. Throws Refusal if the framing is lost.
  std::optional<std::string> receive();
  /// Whether the client has sent more already.
  [[nodiscard]] bool has_input() const;
  static void send(Json message);

private:
  bool fill();

  std::string buffer_;
};

} // namespace imi::tool::lsp
