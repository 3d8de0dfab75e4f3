#include "frontend/ambiguity.hpp"
#include "tests/catch.hpp"
#include "tests/frontend/language.hpp"

using namespace imi;
using namespace imi::testing;

namespace {

std::string sequences(const std::string& attributes) {
  return "syntax\n  S ::= a: \"a\" | seq: S \";\" S " + attributes + "\n";
}

const std::string conditionals = R"imi(
syntax
  S ::= a: "a" | both: "if" S "else" S | one: "if" S)imi";

const std::string quoted = R"imi(
syntax
  S ::= assign: IDENT ":=" E | block: "{" {S ";"}* "}"
  E ::= v: IDENT | n: NUMBER | add: E "+" E [left 1] | sub: E "-" E [left 1] | "(" E ")"
      | digits: D ~ D
  D ::= i: "I"
operations
  f : S -> S [partial]
  g : E -> E [partial]
variables
  s : S
  ss : LIST(S)
  x : ID
  e : E
  d : D
  flag : BOOL
axioms
)imi";

std::string axiom_text(const std::string& axiom) {
  const TestLanguage language(quoted + "  " + axiom + "\n");
  return spec::to_text(language.spec->signature, language.spec->axioms.back());
}

} // namespace

TEST_CASE("priorities and associativity") {
  const TestLanguage language(operator_grammar);
  const auto reads_as = [&](const std::string& text, const std::string& bracketed) {
    CHECK(language.parse(text) ==
          spec::to_text(language.spec->signature, language.term(bracketed)));
  };
  CHECK(language.parse("1 - 2 - 3 * 4") == "sub(sub(n(1), n(2)), mul(n(3), n(4)))");
  reads_as("a ^ b ^ c", "a ^ (b ^ c)");
  reads_as("- a ^ b * c", "(-(a ^ b)) * c");
  reads_as("a ^ - b * c", "(a ^ (-b)) * c");
  reads_as("1 + if a then b else c + 2", "1 + (if a then b else (c + 2))");
  reads_as("f a b + g fun x -> x y", "((f a) b) + (g (fun x -> (x y)))");
  reads_as("a + b as t * c", "((a + b) as t) * c");
  reads_as("f a ! b", "(f (a!)) b");
  reads_as("f - 1 * 2 - g - 3", "((f - (1 * 2)) - g) - 3");
  reads_as("if a then if b then c else d", "if a then (if b then c else d)");
  CHECK(language.parse("a < b < c").starts_with("1:7: expected "));
}

TEST_CASE("priorities reach through a nonterminal that renames another") {
  const TestLanguage language(R"imi(
syntax
  S ::= do: E | loop: "loop" B | seq: S ";" S [right 1]
  B ::= single: S [priority 2]
  E ::= a: "a" | op: O
  O ::= add: E "+" E [left 1] | mul: E "*" E [left 2]
)imi");
  CHECK(language.parse("loop a; a") == "seq(loop(single(do(a))), do(a))");
  CHECK(language.parse("a + a * a + a") == "do(op(add(op(add(a, op(mul(a, a)))), a)))");
}

TEST_CASE("associativity takes no sentence away where the operator has another use") {
  const TestLanguage language(R"imi(
syntax
  P ::= p: S ";" "end"
  S ::= a: "a" | seq: S ";" S [right]
)imi");
  CHECK(language.parse("a; a; a; end") == "p(seq(a, seq(a, a)))");
}

TEST_CASE("grammars that are not LR") {
  const TestLanguage hidden("syntax\n  S ::= more: N S \"b\" | x: \"x\"\n  N ::= none:\n");
  CHECK(hidden.parse("x b b") == "more(none, more(none, x))");
  const TestLanguage mirror("syntax\n  S ::= a: \"a\" S \"a\" | b: \"b\" S \"b\" | e:\n");
  CHECK(mirror.parse("a b b a") == "a(b(e))");
  const TestLanguage cycle("syntax\n  S ::= a: \"a\" | again: S\n");
  CHECK(cycle.parse("a") == "1:1: this S is ambiguous: it reads as `a` and as `again(a)`");
}

TEST_CASE("long and deep programs take linear work and no recursion") {
  constexpr std::size_t count = 100'000;
  const std::string program = "a" + repeat("; a", count);
  CHECK(TestLanguage(sequences("[left]")).term(program).size() == 2 * count + 1);
  CHECK(TestLanguage(sequences("[right]")).reprint(program) == program);
  CHECK(TestLanguage("syntax\n  S ::= s: {IDENT \";\"}+\n").reprint(program) == program);
  CHECK(TestLanguage(operator_grammar)
            .parse(repeat("(", 10 * count) + "1" + repeat(")", 10 * count)) == "n(1)");
  CHECK(TestLanguage(operator_grammar).term("a" + repeat(" - a", count / 10)).size() ==
        3 * count / 10 + 2);
}

TEST_CASE("right recursion is linear where it takes more than a token to see its end") {
  constexpr std::size_t count = 20'000;
  const std::string program = "a" + repeat("; a", count) + ";";
  CHECK(TestLanguage("syntax\n  S ::= s: {IDENT \";\"}+ \";\"\n").reprint(program) == program);
  CHECK(TestLanguage("syntax\n  P ::= p: S \";\"\n" + sequences("[right]")).reprint(program) ==
        program);
  const TestLanguage blocks(R"imi(
syntax
  P ::= p: D* S*
  D ::= d: {IDENT ","}+ ":" IDENT
  S ::= s: {IDENT ","}+ ":=" IDENT
)imi");
  const std::string block = repeat("a, b, c : t ", count) + "a, b, c := d";
  CHECK(blocks.reprint(block) == block);
}

TEST_CASE("an ambiguity shows its smallest span both ways") {
  CHECK(TestLanguage(sequences("")).parse("a; a; a; a") ==
        "1:1: this S is ambiguous: it reads as `(a; a); a` and as `a; (a; a)`");
  const std::string dangling = TestLanguage(conditionals).parse("if if if a else a");
  CHECK(contains(dangling, "1:4: this S is ambiguous"));
  CHECK(contains(dangling, "`if (if a) else a`"));
  CHECK(contains(dangling, "`if (if a else a)`"));
  CHECK(TestLanguage(conditionals + " [not-before \"else\"]").parse("if if a else a") ==
        "one(both(a, a))");
}

TEST_CASE("wild ambiguity reaches a limit") {
  CHECK(TestLanguage(sequences("")).parse("a" + repeat("; a", 5000)).starts_with("limit 1:"));
}

TEST_CASE("a syntax error lists just what may come next") {
  const TestLanguage language(R"imi(
syntax
  S ::= cond: "if" E "then" S | set: IDENT ":=" E
  E ::= v: IDENT | add: E "+" E [left] | "(" E ")" | twin: "#" ~ IDENT
)imi");
  CHECK(language.parse("if a\n b := c") == R"x(2:2: expected "then" or "+", but found "b")x");
  CHECK(language.parse("a := (b \n\n") ==
        R"x(1:8: expected "+" or ")", but found the end of the text)x");
  CHECK(language.parse("a := b)") ==
        R"x(1:7: expected "+" or the end of the text, but found ")")x");
  CHECK(contains(language.parse("if a thne b := c"), "did you mean \"then\"?"));
  CHECK(contains(language.parse("a = b"), "expected \":=\""));
  CHECK(language.parse("a b $").starts_with("1:3: "));
  CHECK(language.parse("a := #b") == "set('a, twin('b))");
  CHECK(language.parse("a := # b") == R"x(1:8: unexpected "b": no space may come before it here)x");
}

TEST_CASE("nodes have spans, and used productions are marked") {
  const TestLanguage language(operator_grammar);
  spec::Diagnostics diagnostics;
  std::vector<bool> used;
  const spec::Term term = language.syntax->parse(text_at(" (ab) + 12 "), diagnostics, {}, &used);
  CHECK(term.span() == spec::Span{1, 10});
  CHECK(term[0].span() == spec::Span{2, 4});
  CHECK(term[1][0].span() == spec::Span{8, 10});
  CHECK(std::count(used.begin(), used.end(), true) == 4);
}

TEST_CASE("quotations") {
  CHECK(axiom_text("f[[ x := e1-e' ]] = [[ \\x := x + flag ]]") ==
        "f(assign(x, sub(e1, e'))) = assign('x, add(v(x), v('flag)))");
  CHECK(axiom_text("f[[ { s; ss } ]] = [[ { ss } ]]") == "f(block(cons(s, ss))) = block(ss)");
  CHECK(axiom_text("f[[ { s } ]] = [[ {} ]]") == "f(block(cons(s, nil))) = block(nil)");
  CHECK(axiom_text("g[[ d1 d2 + (e) ]] = e") == "g(add(digits(d1, d2), e)) = e");
  CHECK(axiom_text("f[[ { _ := _; _ } ]] = [[ a := 1 ]]") ==
        "f(block(cons(assign(_, _), _))) = assign('a, n(1))");
  CHECK(contains(load_error(quoted + "  f[[ x := s ]] = s\n"), "found the variable s of sort S"));
}

TEST_CASE("the search for an ambiguous sentence") {
  const auto sentence = [](const std::string& grammar) {
    const auto found =
        frontend::find_ambiguity(*TestLanguage(grammar).spec, {.max_sentences = 3000});
    return found ? found->sentence : "none";
  };
  CHECK(sentence(sequences("")) == "a ; a ; a");
  CHECK(sentence(sequences("[right]")) == "none");
  CHECK(sentence(conditionals) == "if if a else a");
  CHECK(sentence("syntax\n  S ::= s: IDENT? IDENT?\n") == "x");
  CHECK(sentence(operator_grammar) == "none");
}
