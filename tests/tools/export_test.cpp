#include "tests/catch.hpp"
#include "tests/support/process.hpp"

#include <sstream>

using namespace imi::testing;

namespace {

bool lacks_maude() {
  if (!is_installed("maude")) {
    WARN("skipped: maude is not installed");
  }
  return !is_installed("maude");
}

/// Maude's results for what `imi export` writes, one a line. A warning fails the test.
std::string maude_results(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"export", "--to", "maude"});
  const Finished exported = run_imi(arguments);
  REQUIRE(exported.err.empty());
  const Finished maude = run_shell("timeout 60 maude -no-banner -no-wrap", exported.out);
  CHECK(maude.err.empty());
  std::istringstream lines(maude.out);
  std::string results;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("result ")) {
      results += line.substr(line.find(": ") + 2) + "\n";
    }
  }
  return results;
}

std::string as_maude_string(const std::string& text) {
  std::string literal = "\"";
  for (const char character : text) {
    literal += character == '\n' ? "\\n" : std::string(1, character);
  }
  return literal + "\"\n";
}

constexpr std::string_view peano = R"(
sorts
  N, 列
constructors
  z : N
  s : N -> N
  nil : 列
  cons : N, 列 -> 列
operations
  at_most : N, N -> BOOL
  insert  : N, 列 -> 列
  sort    : 列 -> 列
  size    : 列 -> N
  size    : N -> N
variables
  m, n : N
  l : 列
axioms
  at_most(z, _) = true
  at_most(s(_), z) = false
  at_most(s(m), s(n)) = at_most(m, n)
  insert(m, nil) = cons(m, nil)
  insert(m, cons(n, l)) = if not(at_most(m, n)) then cons(n, insert(m, l)) else cons(m, cons(n, l))
  sort(nil) = nil
  sort(cons(n, l)) = insert(n, sort(l))
  size(nil) = z
  size(cons(_, l)) = s(size(l))
  size(n) = n
terms
  sort(cons(s(s(z)), cons(z, cons(s(z), nil))))
)";

} // namespace

TEST_CASE("Maude gives imi's answer for PL/0 and Petit programs") {
  if (lacks_maude()) {
    return;
  }
  const TemporaryFolder folder;
  const std::vector<std::pair<std::string, std::string>> runs{
      {"pl0-paper", "var n, f; procedure down; if n > 0 then begin f := f * n; n := n - 1; "
                    "call down end; begin n := 25; f := -1; call down; f := f / 29 end."},
      {"pl0-paper", "var x, seen; procedure look; seen := x; procedure hide; var x; begin x := 2; "
                    "call look end; begin while x < 7 do x := x + 1; call hide end."},
      {"pl0", "VAR a_1; IF odd 2 THEN a_1 := 1 / 0 ELSE repeat a_1 := a_1 + 2 until a_1 > 4."},
      {"petit", "a := suc suc 0; for a times do b := suc suc b end"}};
  for (const auto& [language, text] : runs) {
    const std::string program = folder.write("program", text);
    const Finished run = run_imi({"run", "--lang", language, program});
    REQUIRE(run.status == 0);
    CHECK(maude_results({language, "--program", program}) == as_maude_string(run.out));
  }
  CHECK(maude_results(
            {"pl0-paper", "--program", folder.write("program", "var x; x := y + 1 / x.")}) ==
        "error-String(\"'y' is not declared\")\n");
  CHECK(maude_results({"pl0-paper"}).empty());
}

TEST_CASE("Maude agrees on built-in operations, conditions and errors") {
  if (lacks_maude()) {
    return;
  }
  const TemporaryFolder folder;
  const std::string spec = folder.write("spec.imi", R"(
operations
  max  : INT -> INT
  pick : BOOL, lazy INT -> INT
variables
  n : INT
axioms
  max(n) = 1   if 10 / n > 1
  max(_) = 2   otherwise
  pick(true, n) = n
  pick(false, _) = 0
terms
  -7 / 2 * 100 + -7 % 2
  div(-7, 2) * 100 + mod(7, -2)
  pow(2, 70) - abs(-3)
  max(2) + max(20) + pick(false, 1 / 0)
  catch(max(0), 5)
  compare('b, 'a) + compare("a", "b") + index_of("abc", "c") + index_of("a", "z")
  substring("a\"b\\c", -1, 4) ++ upper_case("x") ++ string(-12) ++ string(id("q") == 'q)
  1 > 2 and 1 / 0 == 0 or length("abc") == 3
)");
  CHECK(maude_results({spec}) == run_imi({"reduce", spec}).out);
  CHECK(maude_results({spec, "pick(true, max(0)) + error(\"second\")"}) ==
        "error-Int(\"division by zero\")\n");
}

TEST_CASE("REC and ARI exports reduce as the spec does") {
  const TemporaryFolder folder;
  const std::string spec = folder.write("peano.imi", peano);
  const std::string expected = "cons(z, cons(s(z), cons(s(s(z)), nil)))\n";
  const std::string rec = (folder.path() / "peano.rec").string();
  REQUIRE(run_imi({"export", "--to", "rec", spec, "-o", rec}).err.empty());
  CHECK(run_imi({"reduce", rec}).out == expected);
  CHECK(run_imi({"reduce", rec, "size_u5217(cons(z, nil))"}).out == "s(z)\n");

  const std::string ari = (folder.path() / "peano.ari").string();
  REQUIRE(run_imi({"export", "--to", "ari", spec, "-o", ari}).err.empty());
  CHECK(run_imi({"reduce", ari, "(sort_2 (cons (s (s z)) (cons z (cons (s z) nil))))"}).out ==
        expected);

  const std::string conditional = run_imi({"export", "--to", "ari", rec}).out;
  CHECK(conditional.starts_with("(format CTRS oriented)\n"));
  CHECK(contains(conditional, "(cons n (insert m l)) (= (not (at_most m n)) true))"));
}

TEST_CASE("what a format lacks is refused by name, and no file is written") {
  const TemporaryFolder folder;
  const std::string output = folder.write("out", "earlier");
  const auto refusal = [&](const std::string& format, const std::string& spec) {
    const Finished run = run_imi({"export", "--to", format, spec, "-o", output});
    CHECK(run.status == 2);
    CHECK(read_file(output) == "earlier");
    return run.err;
  };
  CHECK(contains(refusal("maude", "pl0"), "Maude cannot express the built-in `write`"));
  const std::string rec = refusal("rec", "pl0-paper");
  for (const char* feature :
       {"the built-in sort INT", "`lazy`", "`otherwise`", "the built-in `error`"}) {
    CHECK(contains(rec, std::string("REC cannot express ") + feature));
  }
  CHECK(contains(refusal("ari", "petit"), "ARI cannot express the built-in `+`"));
}
