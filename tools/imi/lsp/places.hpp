#pragma once

#include "spec/source.hpp"
#include "tools/imi/json.hpp"

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

/// Files and places as the protocol writes them.
namespace imi::tool::lsp {

/// Both count from 0, and a character is a UTF-16 code unit.
struct Position {
  std::int64_t line = 0;
  std::int64_t character = 0;
};

/// A position outside the text is moved to the nearest one inside.
std::uint32_t offset_at(const spec::Source& source, Position position);
/// An unknown span is taken for the text's start.
Json range_of(const spec::Source& source, spec::Span span);

/// One spelling for each file. A URI of another scheme, as for an unsaved text, is kept whole.
std::string path_of_uri(std::string_view uri);
std::string canonical_path(const std::filesystem::path& path);
std::string uri_of_path(std::string_view path);

} // namespace imi::tool::lsp
