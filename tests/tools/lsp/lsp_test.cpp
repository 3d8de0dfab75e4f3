#include "tests/catch.hpp"
#include "tests/support/process.hpp"

#include <fmt/core.h>

using namespace imi::testing;

namespace {

std::string framed(const std::vector<std::string>& bodies) {
  std::string text;
  for (const std::string& body : bodies) {
    text += fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
  }
  return text;
}

const std::string initialize = R"({"id":1,"method":"initialize","params":{}})";
const std::string shut_down = R"({"id":"last","method":"shutdown"})";
const std::string leave = R"({"method":"exit"})";

std::string opening(const std::string& uri, const std::string& text) {
  return R"({"method":"textDocument/didOpen","params":{"textDocument":{"uri":")" + uri +
         R"(","text":")" + text + R"("}}})";
}

} // namespace

TEST_CASE("Neovim gets every feature of the language server") {
  if (!is_installed("nvim")) {
    WARN("skipped: nvim is not installed");
    return;
  }
  const TemporaryFolder cache;
  const Finished finished =
      run_shell(fmt::format("XDG_CACHE_HOME={0} XDG_STATE_HOME={0} PATH={1}:$PATH nvim --headless "
                            "--clean -n -c 'luafile tests/tools/lsp/neovim.lua'",
                            shell_word(cache.path().string()), shell_word(IMI_BINARY_DIR)));
  INFO(finished.err);
  CHECK(finished.status == 0);
  CHECK(finished.out.starts_with("passed"));
}

TEST_CASE("the language server answers a faulty message and goes on") {
  const Finished finished = run_imi(
      {"lsp"},
      framed({shut_down, initialize, "{", std::string(100'000, '['), R"({"id":2,"method":"what"})",
              R"({"id":3,"method":"textDocument/hover","params":7})",
              opening("untitled:1", R"(terms\r\n  1 +\r\n)"), opening("untitled:2", R"(\u0000)"),
              (R"({"id":4,"method":"textDocument/completion","params":{"textDocument":)"
               R"({"uri":"untitled:1"},"position":{"line":99999999999,"character":-1}}})"),
              shut_down, leave}));
  CHECK(finished.status == 0);
  for (const char* part :
       {R"("id":"last","error":{"code":-32002)", R"("id":null,"error":{"code":-32700)",
        R"("id":2,"error":{"code":-32601)", R"("id":3,"error":{"code":-32602)",
        R"("start":{"line":1,"character":5})", R"("id":4,"result":[{"label":"axioms")"}) {
    CHECK(contains(finished.out, part));
  }
}

TEST_CASE("the language server's status says how it ended") {
  CHECK(run_imi({"lsp"}, framed({initialize, leave})).status == 1);
  CHECK(run_imi({"lsp"}, "hello\n").status == 2);
  CHECK(run_imi({"lsp"}, "Content-Length: 999999999999\r\n\r\n").status == 3);
}

TEST_CASE("the language server reads programs by a named grammar") {
  const TemporaryFolder folder;
  const std::string grammar = folder.write("One.cf", "One. Exp ::= \"one\" ;");
  const Finished finished =
      run_imi({"lsp", "--lang", grammar},
              framed({initialize, opening("file:///a.txt", "one one"), shut_down, leave}));
  CHECK(contains(finished.out, R"("start":{"line":0,"character":4})"));
}
