#include "tools/imi/lsp/places.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace imi::tool::lsp {
namespace {

constexpr std::string_view file_scheme = "file://";

int utf16_units(char32_t code) {
  return code > 0xFFFF && code != spec::Character::undecodable ? 2 : 1;
}

Json position_of(const spec::Source& source, std::uint32_t offset) {
  offset = std::min(offset, static_cast<std::uint32_t>(source.text().size()));
  const std::uint32_t line = source.position(offset).line;
  std::int64_t units = 0;
  for (std::uint32_t at = source.line_start(line); at < offset;) {
    const auto [code, size] = spec::character_at(source.text(), at);
    units += utf16_units(code);
    at += size;
  }
  return Json::object({{"line", line - 1}, {"character", units}});
}

} // namespace

std::uint32_t offset_at(const spec::Source& source, Position position) {
  const std::string_view text = source.text();
  const std::int64_t line = std::clamp<std::int64_t>(position.line, 0, std::ssize(text) + 1);
  std::uint32_t at = source.line_start(static_cast<std::uint32_t>(line + 1));
  for (std::int64_t units = 0;
       units < position.character && at < text.size() && text[at] != '\n';) {
    const auto [code, size] = spec::character_at(text, at);
    units += utf16_units(code);
    at += size;
  }
  return at;
}

Json range_of(const spec::Source& source, spec::Span span) {
  span = span.known() ? span : spec::Span{0, 0};
  return Json::object(
      {{"start", position_of(source, span.begin)}, {"end", position_of(source, span.end)}});
}

std::string canonical_path(const std::filesystem::path& path) {
  std::error_code failed;
  const std::filesystem::path canonical = std::filesystem::weakly_canonical(path, failed);
  return (failed ? path : canonical).string();
}

std::string path_of_uri(std::string_view uri) {
  if (!uri.starts_with(file_scheme)) {
    return std::string(uri);
  }
  std::string path;
  for (std::size_t at = uri.find('/', file_scheme.size()); at < uri.size(); ++at) {
    unsigned byte = 0;
    const char* const digits = uri.data() + at + 1;
    if (uri[at] == '%' && at + 2 < uri.size() &&
        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      path += static_cast<char>(byte);
      at += 2;
    } else {
      path += uri[at];
    }
  }
  return canonical_path(path);
}

std::string uri_of_path(std::string_view path) {
  std::string uri(file_scheme);
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = byte < 0x80 && (std::isalnum(byte) != 0 ||
                                          std::string_view("/-._~").find(c) != std::string::npos);
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

} // namespace imi::tool::lsp
