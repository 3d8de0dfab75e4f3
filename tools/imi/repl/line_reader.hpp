#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace imi::tool::repl {

/// The words that may complete the end of a line.
struct Completions {
  std::size_t typed = 0; ///< How many bytes of them the line already ends in.
  std::vector<std::string> words{};
};

using Completer = std::function<Completions(std::string_view line)>;

class LineReader {
public:
  LineReader() = default;
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  virtual ~LineReader() = default;

  /// A line without its end; nothing at the end of the input. A signal abandons what was typed,
  /// and gives an empty line.
  virtual std::optional<std::string> read(const std::string& prompt) = 0;
};

/// On a terminal it edits lines with libedit, and keeps a history between sessions.
std::unique_ptr<LineReader> make_line_reader(Completer completer);

} // namespace imi::tool::repl
