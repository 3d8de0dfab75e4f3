#include "tests/catch.hpp"
#include "tests/support/process.hpp"

using namespace imi::testing;

namespace {

constexpr std::string_view hostile_spec = R"(-- 100% <b>plain</b> \input{x} & $5_#^~
language a_b
syntax
  S_1 ::= tag_it: "</script>" TEXT | odd: "\\" "%" "&amp;" "{" S_1 | σ: "状"
variables
  s : S_1
  t : STRING
semantics
  F_x : S_1 -> STRING
  F_x(tag_it(t)) = t ++ "</script> \\ % _ \" }"   if t != "x"
  F_x(odd(s)) = F_x(s)
  F_x(_) = ""   otherwise
)";

bool lacks(const std::string& program) {
  if (!is_installed(program)) {
    WARN("skipped: " << program << " is not installed");
  }
  return !is_installed(program);
}

/// The text of the PDF that pdflatex makes of a spec.
std::string typeset_text(const std::string& spec) {
  const TemporaryFolder folder;
  const Finished run = run_shell("imi doc " + shell_word(spec) + " -o " +
                                 shell_word((folder.path() / "spec.tex").string()) + " && cd " +
                                 shell_word(folder.path().string()) +
                                 " && pdflatex -halt-on-error -interaction=nonstopmode spec.tex "
                                 ">&2 && pdftotext -layout spec.pdf -");
  INFO(run.err);
  CHECK(run.status == 0);
  CHECK_FALSE(contains(run.err, "Overfull"));
  return run.out;
}

} // namespace

TEST_CASE("a browser shows a spec in the papers' style, and a user's text as text") {
  const TemporaryFolder folder;
  const Finished page = run_imi({"doc", folder.write("spec.imi", hostile_spec)});
  REQUIRE(page.status == 0);
  CHECK_FALSE(contains(page.out, "</script>"));
  if (lacks("chromium")) {
    return;
  }
  const std::string file = folder.write("page.html", page.out + R"(<script>
    const dead = [...document.links].filter((link) => !document.querySelector(link.hash)).length;
    document.body.textContent = `${dead} dead links\n` + document.body.innerText;</script>)");
  const std::string shown =
      run_shell("timeout 120 chromium --headless --no-sandbox --disable-gpu "
                "--disable-background-networking --dump-dom --user-data-dir=" +
                shell_word((folder.path() / "profile").string()) + " " + shell_word(file))
          .out;
  CHECK(contains(shown, "<body>0 dead links"));
  CHECK(contains(shown, R"(100% &lt;b&gt;plain&lt;/b&gt; \input{x} &amp; $5_#^~)"));
  CHECK(contains(shown, R"(F_x⟦\% &amp;amp; { s⟧ ≈ F_x⟦s⟧)"));
  CHECK(contains(shown, R"(≈ t ++ "&lt;/script&gt; \\ % _ \" }" if t ≠ "x")"));
}

TEST_CASE("pdflatex typesets a spec, and a user's text as text") {
  if (lacks("pdflatex") || lacks("pdftotext")) {
    return;
  }
  const TemporaryFolder folder;
  const std::string text = typeset_text(folder.write("spec.imi", hostile_spec));
  for (const char* part :
       {R"(100% <b>plain</b> \input{x} & $5)", R"("</script> \\ %)", "U+72B6", "σ"}) {
    CHECK(contains(text, part));
  }
  CHECK(contains(typeset_text("pl0-paper"), "≈ ITERATE(M"));
}

TEST_CASE("a typeset spec keeps its author's order and comments, without the prelude") {
  const std::string page = run_imi({"doc", "petit"}).out;
  CHECK(page.find("<p>Petit: loop programs") < page.find("<h3>Syntax"));
  CHECK(page.find("<h3>Syntax") < page.find("<h3>Axioms"));
  CHECK(page.find("<h3>Axioms") < page.find("<h3>Semantics"));
  CHECK(contains(page, "⟦<code>for </code><var>e</var><code> times do </code><var>p</var>"));
  CHECK_FALSE(contains(page, "lookup"));
  CHECK(run_imi({"doc", "petit", "--to", "latex", "--json"})
            .out.starts_with(R"({"format":"latex","text":"\\documentclass)"));
}

TEST_CASE("graphs of a tree, a signature and the imports") {
  const std::string tree = run_imi({"graph", "tree", "--lang", "petit", "-"}, "a := suc 0").out;
  CHECK(
      contains(tree, "0 [label=\"assign\"];\n1 [label=\"'a\", shape=box];\n2 [label=\"suc\"];\n"));
  CHECK(contains(tree, "0->1 ;\n0->2 ;\n2->3 ;\n"));
  const std::string imports = run_imi({"graph", "imports", "petit"}).out;
  CHECK(contains(
      imports,
      "1 [label=\"Bindings(ID, NAT)\", style=rounded];\n2 [label=\"petit\"];\n1->0 ;\n2->1 ;\n"));
  const std::string signature = run_imi({"graph", "signature", "petit"}).out;
  CHECK(contains(signature, "[label=\"composition\", shape=box]"));
  CHECK_FALSE(contains(signature, "lookup"));
}

TEST_CASE("a graph of rewrites has every order, and says where it is cut") {
  const Finished all = run_imi({"graph", "rewrites", "petit", "(1 + 2) * (3 + 4)"});
  CHECK(all.status == 0);
  CHECK(contains(all.out, "1 [label=\"3 * (3 + 4)\"];\n2 [label=\"(1 + 2) * 7\"];\n"
                          "3 [label=\"3 * 7\"];\n4 [label=\"21\", peripheries=2];\n"));
  CHECK(contains(all.out, "1->3 [label=\"+\"];\n2->3 [label=\"+\"];\n"));

  const Finished cut =
      run_imi({"graph", "rewrites", "petit", "(1 + 2) * (3 + 4)", "--max-nodes", "2"});
  CHECK(cut.status == 3);
  CHECK(contains(cut.err, "--max-nodes"));
  CHECK(contains(cut.out, "1 [label=\"3 * (3 + 4)\", style=dashed];\n0->1"));
}

TEST_CASE("Graphviz shows a user's text as text") {
  if (lacks("dot")) {
    return;
  }
  const TemporaryFolder folder;
  const Finished drawn =
      run_shell("imi graph tree --lang " + shell_word(folder.write("spec.imi", hostile_spec)) +
                    " - | dot -Tsvg",
                R"(</script> "</script> \\N \"&lt;% _")");
  CHECK(drawn.err.empty());
  CHECK(contains(drawn.out, R"(>&quot;&lt;/script&gt; \\N \&quot;&amp;lt;% _&quot;</text>)"));
}
