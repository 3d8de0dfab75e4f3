#include "tests/catch.hpp"
#include "tests/support/process.hpp"

#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

using namespace imi::testing;

namespace {

constexpr std::string_view counting_spec = R"(module count
operations
  down, forever : NAT -> NAT
  größe : NAT
variables
  n : NAT
axioms
  last: down(0) = 0
  more: down(n + 1) = down(n) + 2
  forever(n) = forever(n)
  größe = 77
)";

/// `imi repl` on a pseudo-terminal, with its history in `folder`.
class ReplTerminal {
public:
  ReplTerminal(const TemporaryFolder& folder, const std::string& spec) {
    const std::string state = "XDG_STATE_HOME=" + folder.path().string();
    winsize size{24, 200, 0, 0};
    child_ = forkpty(&terminal_, nullptr, nullptr, &size);
    REQUIRE(child_ >= 0);
    if (child_ == 0) {
      execlp("env", "env", state.c_str(), "TERM=xterm", "EDITRC=/dev/null", IMI_BINARY_DIR "/imi",
             "repl", spec.c_str(), nullptr);
      _exit(127);
    }
  }
  ReplTerminal(const ReplTerminal&) = delete;
  ReplTerminal& operator=(const ReplTerminal&) = delete;
  ~ReplTerminal() {
    if (child_ > 0) {
      kill(child_, SIGKILL);
      waitpid(child_, nullptr, 0);
    }
    close(terminal_);
  }

  void type(std::string_view keys) const {
    REQUIRE(write(terminal_, keys.data(), keys.size()) == std::ssize(keys));
  }

  /// Reads up to the text and past it.
  void await(std::string_view text) {
    constexpr int patience_ms = 20'000;
    while (!contains(unread_, text)) {
      INFO("awaited " << text << " in: " << unread_);
      pollfd screen{terminal_, POLLIN, 0};
      REQUIRE(poll(&screen, 1, patience_ms) == 1);
      std::array<char, 4096> block{};
      const ssize_t count = read(terminal_, block.data(), block.size());
      REQUIRE(count > 0);
      unread_.append(block.data(), static_cast<std::size_t>(count));
    }
    unread_.erase(0, unread_.find(text) + text.size());
  }

  /// The prompt is printed a moment before the editor takes the keys over from the terminal.
  void await_prompt(std::string_view prompt = "count> ") {
    await(prompt);
    termios modes{};
    for (int tries = 0; tcgetattr(terminal_, &modes) == 0 && (modes.c_lflag & ICANON) != 0;
         ++tries) {
      REQUIRE(tries < 20'000);
      usleep(1000);
    }
  }

  int exit_status() {
    int status = 0;
    waitpid(std::exchange(child_, 0), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

private:
  int terminal_ = -1;
  pid_t child_ = 0;
  std::string unread_;
};

Finished converse_with_counter(const std::string& lines) {
  const TemporaryFolder folder;
  folder.write("count.imi", counting_spec);
  return run_shell("cd " + shell_word(folder.path().string()) + " && imi repl count.imi", lines);
}

} // namespace

TEST_CASE("the REPL goes on after a fault, and ends with the worst status") {
  const Finished run =
      converse_with_counter("dwon(1)\n:shoe\n:next\n1 / 0\ndown(\\\n2)\r\n:q\n7\n");
  CHECK(run.out == "4\n");
  CHECK(contains(run.err, "did you mean"));
  CHECK(contains(run.err, "there is no command :shoe; did you mean :show?"));
  CHECK(contains(run.err, "no run is paused"));
  CHECK(contains(run.err, "division by zero"));
  CHECK(run.status == 2);
}

TEST_CASE("the REPL shows names") {
  CHECK(converse_with_counter(":show down\n:show last\n:sort down(1) < 2\n").out ==
        "down : NAT -> NAT   -- count.imi:3\n"
        "  last: down(0) = 0\n"
        "  more: down(n + 1) = down(n) + 2\n"
        "axiom last   -- count.imi:8\n"
        "  last: down(0) = 0\n"
        "BOOL\n");
  CHECK(contains(run_imi({"repl", "petit"}, ":show Exp\n").out, "  suc : Exp -> Exp\n"));
}

TEST_CASE("the REPL runs a program, with its input on the next lines") {
  CHECK(run_imi({"repl", "pl0"}, ":run var a, b; read a, b.\n3\n4\n1 + 1\n").out ==
        "a = 3\nb = 4\n2\n");
  CHECK(run_imi({"repl", "pl0"}, ":file pl0/examples/gcd.pl0\n:load arith\n:parse 7\n").out ==
        "a = 21\nb = 0\nNum(Single(Digit_7))\n");
}

TEST_CASE("the REPL steps and breaks") {
  const std::string stepped = converse_with_counter(":step down(2)\n\n:variables\n:continue\n").out;
  CHECK(stepped.starts_with("1. more (count.imi:9), depth 0\n     down(2)\n  -> down(1) + 2\n2. "));
  CHECK(contains(stepped, "n = 0\n"));
  CHECK_FALSE(contains(stepped, "3. last"));
  CHECK(stepped.ends_with("\n4\n"));

  CHECK(converse_with_counter(":step down(2)\n:next\n").out.ends_with("down(1) + 2\n4\n"));

  const std::string broken =
      converse_with_counter(":break forever\nforever(down(3))\n:abort\n:unbreak\ndown(1)\n").out;
  CHECK(contains(broken, "5. forever.1"));
  CHECK_FALSE(contains(broken, "1. more"));
  CHECK(broken.ends_with("the run was given up\n2\n"));
}

TEST_CASE("the REPL checks its spec") {
  CHECK(contains(converse_with_counter(":check completeness\n").out, "proved"));
  CHECK(contains(converse_with_counter(":check nonsense\n").err, "the questions are"));
}

TEST_CASE("the REPL in a terminal") {
  const TemporaryFolder folder;
  const std::string spec = folder.write("count.imi", counting_spec);
  ReplTerminal repl(folder, spec);
  repl.await_prompt();

  SECTION("Tab completes, and the history outlives the session") {
    repl.type("grö\t + do\t(10)\n");
    repl.await("97");
    repl.await_prompt();
    repl.type("\x04");
    CHECK(repl.exit_status() == 0);
    ReplTerminal again(folder, spec);
    again.await_prompt();
    again.type("\x1B[A + 1\n");
    again.await("98");
  }
  SECTION("Ctrl-C stops a term or drops a line, and the REPL goes on") {
    repl.type("forever(write(lower_case(\"BEGUN\"), 1))\n");
    repl.await("begun");
    repl.type("\x03");
    repl.await("interrupted");
    repl.await_prompt();
    repl.type("down(50)\n");
    repl.await("100");
    repl.await_prompt();
    // Each comes while the editor is still busy with the keys before it.
    for (int line = 0; line < 200; ++line) {
      repl.type("nonsense");
      repl.await("n");
      repl.type("\x03");
      repl.await_prompt();
    }
    repl.type("down(21)\n");
    repl.await("42");
  }
  SECTION("Ctrl-C at the other prompts gives up the whole line or run") {
    repl.type("1 + \\\n");
    repl.await_prompt("... ");
    repl.type("\x03");
    repl.await_prompt();
    repl.type(":step down(2)\n");
    repl.await_prompt("paused> ");
    repl.type("\x03");
    repl.await("the run was given up");
    repl.await_prompt();
    repl.type(":load pl0\n");
    repl.await_prompt("pl0> ");
    repl.type(":run var a; read a.\n");
    repl.await_prompt("input> ");
    repl.type("\x03");
    repl.await("interrupted");
    repl.await_prompt("pl0> ");
    repl.type("40 + 2\n");
    repl.await("42");
  }
  SECTION("a reload takes a new spec, and keeps the old one after an error") {
    folder.write("count.imi", "module count\naxioms\n  oops = 1\n");
    repl.type(":reload\n");
    repl.await("oops");
    repl.await_prompt();
    repl.type("down(21)\n");
    repl.await("42");
    repl.await_prompt();
    folder.write("count.imi", "module count\noperations\n  fresh : NAT\naxioms\n  fresh = 88\n");
    repl.type(":reload\n");
    repl.await_prompt();
    repl.type("fresh\n");
    repl.await("88");
  }
}
