#include "tests/catch.hpp"
#include "tests/support/process.hpp"

using namespace imi::testing;

namespace {

constexpr std::string_view endless_program = "var i;\nwhile 0 = 0 do i := i + 1.\n";

std::size_t occurrences(std::string_view text, std::string_view part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

/// What `actions`, a function body in JavaScript, returns when Chromium has loaded the page.
std::string in_browser(const std::string& page, const std::string& actions) {
  const TemporaryFolder folder;
  const std::string file = folder.write("page.html", page + R"(<script>
    const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    const text = (selector) => document.querySelector(selector).textContent;
    document.body.textContent = (() => {)" + actions + "})();</script>");
  const std::string document =
      run_shell("timeout 120 chromium --headless --no-sandbox --disable-gpu "
                "--disable-background-networking --dump-dom --user-data-dir=" +
                shell_word((folder.path() / "profile").string()) + " " + shell_word(file))
          .out;
  const std::size_t begin = document.find("<body>") + std::string_view("<body>").size();
  return document.substr(std::min(begin, document.size()), document.rfind("</body>") - begin);
}

} // namespace

TEST_CASE("a trace page is self-contained, and a user's text stays text") {
  const Finished run = run_imi({"trace", "--html", "--lang", "pl0", "-"},
                               "{ </script> <!-- \\ \" @DATA@ } var x; x := 1 / x.");
  CHECK(run.status == 1);
  CHECK(occurrences(run.out, "</script>") == 2);
  CHECK(occurrences(run.out, "<!--") == 0);
  CHECK(occurrences(run.out, "http") == 0);
  CHECK(contains(run.out, R"({ \u003c/script> \u003c!-- \\ \" @DATA@ })"));
  CHECK(contains(run.out, "division by zero"));
}

TEST_CASE("a trace page takes one run") {
  CHECK(contains(run_imi({"trace", "--html", "petit", "1", "2"}).err, "give one term"));
  CHECK(run_imi({"trace", "--html", "--json", "petit", "1"}).status == 2);
}

TEST_CASE("a trace page steps, highlights and folds in a browser") {
  if (!is_installed("chromium")) {
    WARN("skipped: chromium is not installed");
    return;
  }
  const Finished run = run_imi({"trace", "--html", "--lang", "pl0", "-"},
                               "var größe; { \xE9 }\nbegin größe := 2; write größe * 21 end.");
  CHECK(in_browser(run.out, R"js(
    const seen = [];
    const folded = text("#redex");
    document.querySelector("#redex .fold").click();
    seen.push(text("#redex").length > folded.length);
    const forward = document.getElementById("forward");
    while (!text("#redex").startsWith("APPLY_STATE_INT(MUL_D") && !forward.disabled) forward.click();
    seen.push(text("#program mark"), text("#axiom").includes(" * "), text("#output"));
    press("p");
    seen.push(text("#program mark"));
    press("ArrowLeft");
    seen.push(text("#program mark"));
    press("End");
    seen.push(text("#output"));
    return seen.join("|");)js") == "true|größe * 21|true||größe|größe * 21|42\ngröße = 2\n");
}

TEST_CASE("a trace page says where it cut, and stays small in a browser") {
  const Finished run = run_imi({"trace", "--html", "--lang", "pl0", "-"}, endless_program);
  CHECK(run.status == 0);
  CHECK(contains(run.err, "cut before step 100001"));
  if (!is_installed("chromium")) {
    WARN("skipped: chromium is not installed");
    return;
  }
  CHECK(in_browser(run.out, R"js(
    press("End");
    press("ArrowLeft");
    return [document.getElementById("number").value, text("#cut").includes("step 100001"),
            document.querySelectorAll("*").length < 1000].join("|");)js") == "99999|true|true");
}
