#pragma once

#include <functional>
#include <memory>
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

struct Line {
  enum class Kind { entered, abandoned, end_of_input };
  Kind kind = Kind::entered;
  std::string text{}; ///< Without the line's end.
};

class LineReader {
public:
  LineReader() = default;
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  virtual ~LineReader() = default;

  virtual Line read(const std::string& prompt) = 0;
};

/// On a terminal it edits lines with libedit, and keeps a history between sessions.
std::unique_ptr<LineReader> make_line_reader(Completer completer);

} // namespace imi::tool::repl
