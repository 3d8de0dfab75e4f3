#include "tests/catch.hpp"
#include "tests/support/process.hpp"

#include "library/bundled.hpp"
#include "tools/imi/command.hpp"
#include "tools/imi/output_file.hpp"

#include <fmt/core.h>

namespace imi::testing {
namespace {

constexpr const char* endless_writer = "var i; while 1 = 1 do begin i := i + 1; write i end.";

/// A spec whose `tree(100)` is small in memory and has 2^100 leaves in print.
std::string write_tree_spec(const TemporaryFolder& folder) {
  return folder.write("tree.imi", R"(
sorts
  T
constructors
  leaf : T
  node : T, T -> T
operations
  tree : NAT -> T
variables
  n : NAT
axioms
  tree(0) = leaf
  tree(n + 1) = node(tree(n), tree(n))
)");
}

} // namespace

TEST_CASE("Every bundled spec passes its own tests, on both engines") {
  std::vector<std::string> arguments{"test", "--engine", GENERATE("native", "reference")};
  for (const library::BundledSpec& bundled : library::bundled_specs()) {
    arguments.push_back(bundled.path);
  }
  const Finished finished = run_imi(arguments);
  INFO(finished.out << finished.err);
  CHECK(finished.status == 0);
  CHECK(finished.err.empty());
}

TEST_CASE("Coverage leaves out the language that a spec extends") {
  const TemporaryFolder folder;
  const std::string extension = folder.write("more.imi", R"(language More
  import "petit/petit.imi"
syntax
  Exp ::= one: "1"
semantics
  E[[ 1 ]] = E[[ suc 0 ]]
)");
  CHECK(contains(run_imi({"test", "--coverage", extension}).out,
                 "the tests use 0 of 1 axioms and 0 of 1 productions"));
}

TEST_CASE("Every command has help with an example, and a place in the manual") {
  const std::string manual = read_file(IMI_SOURCE_DIR "/docs/commands.md");
  for (const tool::Command& command : tool::all_commands()) {
    CAPTURE(command.name);
    const Finished help = run_imi({command.name, "--help"});
    CHECK(help.status == 0);
    REQUIRE_FALSE(command.examples.empty());
    CHECK(contains(help.out, command.examples.front()));
    CHECK(contains(manual, "`imi " + command.name));
  }
}

TEST_CASE("Output that cannot be written ends a run with a status") {
  const std::string engine = GENERATE("native", "reference");
  const std::string run = "imi run --lang pl0 --engine " + engine + " -";
  const Finished closed = run_shell(run + " | head -n 1; exit ${PIPESTATUS[0]}", endless_writer);
  CHECK(closed.out == "1\n");
  CHECK(closed.err.empty());
  CHECK(closed.status == 2);

  const Finished full = run_shell(run + " >/dev/full", endless_writer);
  CHECK(full.err == "imi: error: cannot write the output: No space left on device\n");
  CHECK(full.status == 2);
}

TEST_CASE("Output appears while a program runs, and Ctrl-C names the operation", "[threads]") {
  const TemporaryFolder folder;
  const std::string engine = GENERATE("native", "reference");
  const std::string tail = GENERATE("while 1 = 1 do i := 0", "read i");
  const std::string program = folder.write(
      "p.pl0", "var i; begin while i < 500 do begin i := i + 1; write i end; " + tail + " end.");
  const Finished finished = run_shell(fmt::format(R"(
    coproc IMI {{ exec imi run --timeout 60 --engine {} {}; }}
    pid=$IMI_PID
    exec 3<&"${{IMI[0]}}"
    head -n 500 <&3 | tail -n 1
    kill -INT $pid
    wait $pid)",
                                                  engine, program));
  CAPTURE(engine, tail, finished.err);
  CHECK(finished.out == "500\n");
  CHECK(finished.status == 3);
  CHECK(contains(finished.err, "error: interrupted"));
}

TEST_CASE("A term that is exponential to print is refused") {
  const TemporaryFolder folder;
  const std::string engine = GENERATE("native", "reference");
  const Finished finished = run_shell(
      fmt::format("imi reduce --engine {} --max-memory 16M {} 'tree(100)' | head -c 100M >/dev/null"
                  "; exit ${{PIPESTATUS[0]}}",
                  engine, write_tree_spec(folder)));
  CAPTURE(engine);
  CHECK(finished.status == 3);
  CHECK(contains(finished.err, "while printing the result"));
  CHECK(contains(finished.err, "--max-memory"));
}

TEST_CASE("A folder, a binary file and a missing file are bad input") {
  const TemporaryFolder folder;
  const std::string binary =
      folder.write("binary", std::string("\177ELF\2\1\1\0\0\0\0\0\0\0\3", 15));
  for (const std::string& path : {folder.path().string(), binary, binary + ".none"}) {
    for (const Finished& finished :
         {run_imi({"run", "--lang", "pl0", path}), run_imi({"reduce", path})}) {
      CAPTURE(path, finished.err);
      CHECK(finished.status == 2);
      CHECK(contains(finished.err, path));
    }
  }
}

TEST_CASE("A program may have any path, any case in its extension, or be a pipe") {
  const TemporaryFolder folder;
  CHECK(run_imi({"run", folder.write("a b/意味.PL0", "write 1.")}).out == "1\n");
  CHECK(run_shell("imi run --lang <(cat petit/petit.imi) <(echo 'a := 0')").out == "a = 0\n");
}

TEST_CASE("Many programs give the same results in order, however they are spread", "[threads]") {
  const TemporaryFolder folder;
  for (int number = 10; number < 22; ++number) {
    folder.write(fmt::format("{}.pl0", number),
                 fmt::format("var n; begin read n; write n / ({} - 15) end.", number));
  }
  const std::string enter = "cd " + shell_word(folder.path().string()) + "; ";
  const Finished alone = run_shell(enter + "imi run --json *.pl0", "60");
  CHECK(alone.status == 1);
  CHECK(
      contains(alone.out, R"({"program":"21.pl0","status":0,"stop":"normal_form","output":"10\n)"));
  CHECK(run_shell(enter + "imi run --json --jobs 4 *.pl0", "60").out == alone.out);
  CHECK(run_shell(enter + "imi run --jobs 4 *.pl0 2>&1", "60").out ==
        run_shell(enter + "imi run *.pl0 2>&1", "60").out);
  if (!is_installed("parallel")) {
    WARN("skipped in part: GNU parallel is not installed");
    return;
  }
  folder.write("input.txt", "60");
  CHECK(run_shell(enter +
                  "HOME=$PWD parallel --keep-order -n 5 'imi run --json {} < input.txt' ::: *.pl0")
            .out == alone.out);
}

TEST_CASE("Colour is used on a terminal, unless NO_COLOR is set") {
  if (!is_installed("script")) {
    WARN("skipped: script is not installed");
    return;
  }
  const auto has_colour = [](const std::string& script) {
    return contains(run_shell("export TERM=xterm; unset NO_COLOR; " + script).out, "\x1B[");
  };
  CHECK(has_colour("script -qc 'imi nothing' /dev/null"));
  CHECK_FALSE(has_colour("NO_COLOR=1 script -qc 'imi nothing' /dev/null"));
  CHECK_FALSE(has_colour("imi nothing 2>&1"));
}

TEST_CASE("A file is written whole or not at all") {
  const TemporaryFolder folder;
  const std::string path = folder.write("kept", "old");
  tool::write_file(path, "new");
  CHECK(read_file(path) == "new");
  CHECK_THROWS_AS(tool::write_file(folder.path() / "no/folder", "text"), spec::Refusal);

  const Finished cut = run_shell("cd " + shell_word(folder.path().string()) +
                                 "; (ulimit -f 1; imi new Big); ls -A Big");
  CHECK(contains(cut.err, "cannot write Big/Big.imi"));
  CHECK(cut.out.empty());
}

TEST_CASE("The completions and the manual page work in their own programs") {
  const auto complete = [](const std::string& words) {
    return run_shell(fmt::format(R"(source <(imi help --format bash)
      COMP_WORDS=({}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _imi; echo "${{COMPREPLY[@]}}")",
                                 words))
        .out;
  };
  CHECK(complete("imi red") == "reduce\n");
  CHECK(complete("imi run --max-m") == "--max-memory\n");
  CHECK(complete("imi run --engine r") == "reference\n");
  CHECK(complete("imi parse --lang pet") == "petit\n");
  if (!is_installed("zsh") || !is_installed("groff")) {
    WARN("skipped in part: zsh or groff is not installed");
    return;
  }
  const Finished page = run_shell("imi help --format man | groff -man -ww -Tutf8 -P-cbou");
  CHECK(page.err.empty());
  CHECK(contains(page.out, "--max-memory SIZE"));
  const Finished zsh = run_shell(R"sh(imi help --format zsh |
    zsh -c '_arguments() { print -l -- "$@" }; words=(imi run -); CURRENT=3; eval "$(cat)"')sh");
  CHECK(contains(zsh.out, ":ENGINE:(native reference)"));
}

} // namespace imi::testing
