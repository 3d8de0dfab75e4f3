#include "tools/imi/lsp/channel.hpp"

#include "library/language.hpp"
#include "spec/characters.hpp"
#include "tools/imi/console.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>

namespace imi::tool::lsp {
namespace {

constexpr std::size_t max_header_bytes = 4096;
constexpr std::string_view end_of_headers = "\r\n\r\n";

[[noreturn]] void refuse_framing() {
  library::refuse("the input is not in the Language Server Protocol; an editor starts `imi lsp`");
}

std::size_t content_length(std::string_view headers) {
  constexpr std::string_view field = "content-length:";
  const std::string folded = spec::fold_case(headers);
  const std::size_t found = folded.find(field);
  if (found == std::string::npos) {
    refuse_framing();
  }
  const std::size_t digits =
      std::min(folded.find_first_not_of(' ', found + field.size()), folded.size());
  std::size_t length = 0;
  if (std::from_chars(folded.data() + digits, folded.data() + folded.size(), length).ec !=
      std::errc()) {
    refuse_framing();
  }
  if (length > max_message_bytes) {
    spec::refuse_at_limit({}, fmt::format("a message is longer than {} bytes", max_message_bytes));
  }
  return length;
}

} // namespace

bool Channel::fill() {
  std::array<char, 65536> block{};
  ssize_t count = 0;
  do {
    count = ::read(STDIN_FILENO, block.data(), block.size());
  } while (count < 0 && errno == EINTR);
  if (count > 0) {
    buffer_.append(block.data(), static_cast<std::size_t>(count));
  }
  return count > 0;
}

std::optional<std::string> Channel::receive() {
  std::size_t headers_size = 0;
  while ((headers_size = buffer_.find(end_of_headers)) == std::string::npos) {
    if (buffer_.size() > max_header_bytes) {
      refuse_framing();
    }
    if (!fill()) {
      if (!buffer_.empty()) {
        refuse_framing();
      }
      return std::nullopt;
    }
  }
  const std::size_t length = content_length(std::string_view(buffer_).substr(0, headers_size));
  const std::size_t begin = headers_size + end_of_headers.size();
  while (buffer_.size() < begin + length) {
    if (!fill()) {
      return std::nullopt;
    }
  }
  std::string body = buffer_.substr(begin, length);
  buffer_.erase(0, begin + length);
  return body;
}

bool Channel::has_input() const {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return !buffer_.empty() || (::poll(&input, 1, 0) > 0 && (input.revents & POLLIN) != 0);
}

void Channel::send(Json message) {
  const std::string body = message.set("jsonrpc", "2.0").dump();
  print(fmt::format("Content-Length: {}{}{}", body.size(), end_of_headers, body));
  flush_output();
}

} // namespace imi::tool::lsp
