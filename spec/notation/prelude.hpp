#pragma once

#include <span>
#include <string_view>

namespace imi::spec::notation {

struct PreludeFile {
  std::string_view module; ///< `List`
  std::string_view path;   ///< `prelude/list.imi`
  std::string_view text;
};

/// The files of spec/prelude/. The build writes this function from prelude.cpp.in.
std::span<const PreludeFile> prelude_files();

} // namespace imi::spec::notation
