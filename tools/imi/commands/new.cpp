#include "library/language.hpp"
#include "spec/characters.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/json.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/output_file.hpp"

#include <fmt/core.h>

namespace imi::tool {

namespace {

// {0} is the language's name and {1} its extension.
constexpr std::string_view starter_spec = R"imi(-- {0}: assignments, loops and printing.
language {0}
  extension "{1}"
  import Map(ID, INT)
  run p = finish(exec(p, empty))

tokens
  comment "#"

-- Each label is a constructor, so a program is a term: see `imi parse`.
syntax
  Stm ::= assign: IDENT "=" Exp
        | print:  "print" Exp
        | while:  "while" Exp "do" Stm "end"
        | seq:    Stm ";" Stm                  [right]
  Exp ::= number: NUMBER
        | name:   IDENT
        | plus:   Exp "+" Exp                  [left 1]
        | minus:  Exp "-" Exp                  [left 1]
        | times:  Exp "*" Exp                  [left 2]
        | "(" Exp ")"

operations
  finish : MAP(ID, INT) -> STRING

variables
  p, q : Stm
  a, b : Exp
  x    : ID
  n    : NAT
  s    : MAP(ID, INT)                          -- the values of the variables

axioms
  finish(s) = ""                               -- what is shown after the program's own output

-- One equation for each production.
semantics
  eval : Exp, MAP(ID, INT) -> INT
  eval[[ n ]](s)     = n
  eval[[ x ]](s)     = get(s, x, error(string(x) ++ " has no value"))
  eval[[ a + b ]](s) = eval(a, s) + eval(b, s)
  eval[[ a - b ]](s) = eval(a, s) - eval(b, s)
  eval[[ a * b ]](s) = eval(a, s) * eval(b, s)

  exec : Stm, MAP(ID, INT) -> MAP(ID, INT)     [endless]
  exec[[ x = a ]](s)   = insert(s, x, eval(a, s))
  exec[[ print a ]](s) = write(string(eval(a, s)) ++ "\n", s)
  exec[[ p ; q ]](s)   = exec(q, exec(p, s))
  exec[[ while a do p end ]](s) =
    if eval(a, s) == 0 then s else exec[[ while a do p end ]](exec(p, s))

tests
  priority:   eval[[ 1 + 2 * (7 - 4) ]](empty) = 7
  countdown:  run [[ i = (2); while i do print i; i = i - 1 end ]] prints "2\n1\n"
  unassigned: run [[ print y ]] fails "y has no value"
)imi";

constexpr std::string_view starter_program = R"(# The factorial of 20.
n = 20;
product = 1;
while n do
  product = product * n;
  n = n - 1
end;
print product
)";

bool is_language_name(std::string_view name) {
  for (std::size_t at = 0; at < name.size();) {
    const auto [code, size] = spec::character_at(name, at);
    const bool may_follow =
        spec::is_digit(code) || spec::is_combining_mark(code) ||
        (code == U'-' && at + 1 < name.size() && name[at + 1] != '-' && name[at + 1] != '_');
    if (!spec::is_letter(code) && code != U'_' && (at == 0 || !may_follow)) {
      return false;
    }
    at += size;
  }
  return !name.empty();
}

Status start_language(const Arguments& arguments) {
  namespace fs = std::filesystem;
  const fs::path folder = arguments.all("NAME").front();
  const std::string name = (folder / "").parent_path().filename();
  if (!is_language_name(name)) {
    library::refuse(fmt::format("'{}' cannot name a language: start with a letter, and go on with "
                                "letters, digits, _ and -",
                                name));
  }
  const std::string extension = "." + spec::fold_case(name);
  const fs::path spec_file = folder / (name + ".imi");
  const fs::path program = folder / ("example" + extension);
  for (const fs::path& file : {spec_file, program}) {
    if (fs::exists(fs::symlink_status(file))) {
      library::refuse(file.string() + " exists already; nothing was written");
    }
  }
  fs::create_directories(folder);
  write_file(spec_file, fmt::format(starter_spec, name, extension));
  write_file(program, starter_program);
  if (arguments.has("--json")) {
    print_json(Json::object({{"spec", spec_file.string()}, {"program", program.string()}}));
  } else {
    print(fmt::format("Wrote {0} and {1}. Try:\n  imi run --lang {0} {1}\n  imi test {0}\n",
                      spec_file.string(), program.string()));
  }
  return Status::done;
}

} // namespace

Command new_command() {
  return {"new",
          "Start a language: a small working spec, with tests and a program",
          {{"NAME", "", "the language's name, and the folder to write it in", true}, json_option()},
          {"imi new Tiny"},
          start_language};
}

} // namespace imi::tool
