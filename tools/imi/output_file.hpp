#pragma once

#include <filesystem>
#include <string_view>

namespace imi::tool {

/// Writes a file whole or not at all; `-` is standard output. Throws Refusal.
void write_file(const std::filesystem::path& path, std::string_view content,
                std::filesystem::perms permissions = std::filesystem::perms{0666});

} // namespace imi::tool
