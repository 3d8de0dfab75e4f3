#include "tools/imi/help.hpp"
#include "tools/imi/help/formats.hpp"

namespace imi::tool {

namespace {

constexpr std::string_view man_opening = R"(.TH IMI 1 "" "imi )" IMI_VERSION R"(" "User Commands"
.SH NAME
imi \- turn an algebraic specification into a working language
.SH SYNOPSIS
.B imi
.I COMMAND
.RI [ ARGUMENT ]...
.br
.B imi \-\-help
|
.B \-\-version
.SH DESCRIPTION
A spec is one text file with a grammar, axioms, and a semantic equation for each production.
.B imi
parses a program by the grammar, and rewrites it to its meaning by the equations.
Results go to standard output, and messages to standard error.
.SH COMMANDS
)";

constexpr std::string_view man_closing = R"(.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
The program ended in an error or got stuck, a check was refuted, or a test failed.
.TP
.B 2
Bad input: usage, a file that cannot be read or written, a syntax or sort error.
.TP
.B 3
A limit was reached, or the run was interrupted.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If it is not empty, messages have no colour.
.SH FILES
Under the prefix that holds
.IR bin/imi :
the bundled languages in
.IR share/imi/languages ,
and the manual in
.IR share/doc/imi .
)";

std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (const char character : text) {
    switch (character) {
    case '\\':
      line += "\\e";
      break;
    case '-':
      line += "\\-";
      break;
    case '\'':
      line += "\\(aq";
      break;
    default:
      line += character;
    }
  }
  return line + "\n";
}

} // namespace

std::string man_page(const std::vector<Command>& commands) {
  std::string page(man_opening);
  for (const Command& command : commands) {
    page += ".SS " + roff_line(synopsis(command)) + roff_line(command.summary + ".");
    for (const Option& option : command.options) {
      page += ".TP\n.B\n" + roff_line(option_text(option)) + roff_line(option.help);
    }
    page += ".PP\nExamples:\n.RS\n.EX\n";
    for (const std::string& example : command.examples) {
      page += roff_line(example);
    }
    page += ".EE\n.RE\n";
  }
  return page.append(man_closing);
}

} // namespace imi::tool
