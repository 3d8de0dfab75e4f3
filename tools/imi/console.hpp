#pragma once

#include "engine/rewriter.hpp"
#include "spec/diagnostic.hpp"
#include "tools/imi/command.hpp"

#include <cstdio>
#include <string>
#include <string_view>

/// Results go to standard output, and messages to standard error.
namespace imi::tool {

/// Buffered. Where the output cannot be written these two throw Exit, after saying why; but a
/// reader that has closed its pipe needs no message.
void print(std::string_view text);
void flush_output();

/// Writes to standard error, after what has been printed.
void say(std::string_view text);

/// Each says the messages, and gives the status for input with such faults.
Status report(const spec::Diagnostic& diagnostic);
Status report(const spec::Diagnostics& diagnostics);
Status status_of(const spec::Diagnostics& diagnostics);
/// The status of a run that stopped so.
Status status_of(engine::Stop stop);

/// Whether colour and progress may be shown: on a terminal, and without NO_COLOR for colour.
bool is_terminal(std::FILE* stream);
spec::Colour colour_of(std::FILE* stream);

/// Gathers the many small pieces of a long term, and prints them in blocks.
class BlockPrinter {
public:
  void add(std::string_view piece) {
    constexpr std::size_t block_bytes = 65536;
    block_ += piece;
    if (block_.size() >= block_bytes) {
      finish();
    }
  }
  void finish() {
    print(block_);
    block_.clear();
  }

private:
  std::string block_;
};

} // namespace imi::tool
