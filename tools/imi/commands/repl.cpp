#include "tools/imi/console.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/repl/session.hpp"

namespace imi::tool {

namespace {

Status converse(const Arguments& arguments) {
  repl::Session session(arguments);
  if (!is_terminal(stdin)) {
    return session.run();
  }
  print("Type a term, or :help.\n");
  session.run();
  return Status::done; // A slip that the user has seen is no failure.
}

} // namespace

Command repl_command() {
  return {"repl",
          "Reduce terms, run programs and step through them, a line at a time",
          joined({{spec_operand()}, engine_options(), limit_options()}),
          {"imi repl petit", "echo ':show RETRIEVE' | imi repl pl0"},
          converse};
}

} // namespace imi::tool
