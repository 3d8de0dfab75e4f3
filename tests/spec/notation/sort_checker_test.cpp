#include "tests/spec/notation/loading.hpp"

#include "spec/traversal.hpp"

using namespace imi::testing::notation;
namespace spec = imi::spec;

namespace {

const std::string base = R"(
module Base
  import List(NAT)
  import List(ID)
operations
  f : NAT -> NAT
  g : INT -> INT
  h : INT, NAT -> INT
  either : BOOL, lazy INT -> INT
  text : STRING -> STRING
variables
  m, n : NAT
  i : INT
  x, y
)";

std::string with_axiom(const std::string& axiom) {
  return base + "axioms\n  " + axiom;
}

std::string elaborated(const std::string& axiom) {
  const auto loaded = load(with_axiom(axiom));
  return spec::to_text(loaded->signature, loaded->axioms.back());
}

std::string fault(const std::string& axiom) {
  return error_in(with_axiom(axiom));
}

bool checks_difference(const std::string& axiom) {
  const auto loaded = load(with_axiom(axiom));
  const spec::SymbolId checked = loaded->signature.builtin(spec::Builtin::subtract_natural);
  return spec::any_subterm(loaded->axioms.back().right,
                           [&](const spec::Term& term) { return term.has_head(checked); });
}

/// The slips of the PL/0 paper (Kita, Sakabe and Inagaki) are made in a small part of its spec.
const std::string paper = R"(
syntax
  STATEMENT ::= p180: IDENT ":=" EXPRESSION | p220: "while" EXPRESSION "do" STATEMENT | p230:
  EXPRESSION ::= p300: IDENT
sorts
  STATE, ATTR, STATE-STATE, STATE-ATTR, STATE-INT
constructors
  I_STATE-STATE : STATE-STATE
  ITERATE : STATE-INT, STATE-STATE -> STATE-STATE
  COMPOSITION : STATE-STATE, STATE-STATE -> STATE-STATE
  UPDATE_D : STATE-STATE, ID, STATE-ATTR -> STATE-STATE
  RETRIEVE_D : STATE-STATE, ID -> STATE-ATTR
  MAKE_ATTR_VAR : INT -> ATTR
  MAKE_ATTR_VAR_D : STATE-INT -> STATE-ATTR
operations
  APPLY_STATE : STATE-STATE, STATE -> STATE
  APPLY_STATE_ATTR : STATE-ATTR, STATE -> ATTR
  RETRIEVE : STATE, ID -> ATTR
  M_EXPRESSION : EXPRESSION -> STATE-INT
variables
  x, state
semantics
  M : STATEMENT -> STATE-STATE
  M(p230()) = I_STATE-STATE()
)";
const std::string assignment =
    "  M(p180(x0, x1)) = UPDATE_D(I_STATE-STATE(), x0, MAKE_ATTR_VAR_D(M_EXPRESSION(x1)))\n";
const std::string loop = "  M(p220(x0, x1)) = ITERATE(M_EXPRESSION(x0), M(x1))\n";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

} // namespace

TEST_CASE("a difference is checked only where a NAT is wanted") {
  CHECK(checks_difference("f(n) = n - 1"));
  CHECK(checks_difference("g(i) = f(if i > 0 then 2 - 1 else 0)"));
  CHECK_FALSE(checks_difference("h(i, n) = n - 1 + 2 + 3 + 4"));
  CHECK_FALSE(checks_difference("f(n) = if n - 1 == 0 then 1 else 2"));
  CHECK(fault("g(i) = f(i - 1)") ==
        "argument 1 of `f` has the sort INT, but NAT is wanted; `nat(...)` converts it");
}

TEST_CASE("what a pattern says of numbers becomes conditions") {
  CHECK(elaborated("f(n + 2) = n") == "f(n') = n if n' >= 2 where n = n' - 2");
  CHECK(elaborated("g(n) = n") == "g(n') = n if n' >= 0 where n = nat(n')");
  CHECK(elaborated("g(x + 1) = x") == "g(x') = x if x' >= 1 where x = nat(x' - 1)");
  CHECK(elaborated("f(_ + 1) = 0") == "f(n) = 0 if n >= 1");
  CHECK(elaborated("h(n, n) = 0") == "h(n', n) = 0 if n' >= 0 where n = nat(n')");
  CHECK(elaborated("g(i) = n where n = i * 2") ==
        "g(i) = n where n' = i * 2 if n' >= 0 where n = nat(n')");
  CHECK(elaborated("f(i) = f(i)") == "f(i) = f(i)");
  CHECK(elaborated("g(-1) = 0") == "g(-1) = 0");
  CHECK(fault("g(i + 1) = 0").starts_with("a sum in a pattern is"));
  CHECK(fault("f(n * 2) = n").starts_with("a pattern cannot hold the built-in `*`"));
}

TEST_CASE("text is ordered through compare") {
  CHECK(elaborated(R"(text(x) = x if x < "m")") == R"(text(x) = x if compare(x, "m") < 0)");
  CHECK(fault("text(x) = x if x < 1").starts_with("the left operand of `<` has the sort STRING"));
}

TEST_CASE("the polymorphic operations have one sort at a time") {
  CHECK(elaborated(R"(f(n) = catch(error("e"), length(caught)))") ==
        R"(f(n) = catch(error("e"), length(caught)))");
  CHECK(fault(R"(f(n) = if true then 1 else "a")") ==
        "the branches of `if` have different sorts: NAT, and STRING");
  CHECK(fault("f(n) = 1 if n == 'a") == "the arguments of `==` have different sorts: NAT, and ID");
  CHECK(fault(R"(f(n) = write("", -1))").starts_with("the right side has the sort INT"));
  CHECK(fault(R"(text(x) = catch(caught, ""))") ==
        "`caught` stands only inside the second argument of `catch`");
}

TEST_CASE("overloading is resolved from arguments and from context") {
  const auto loaded = load(base + "operations\n  abs : NAT -> STRING\n");
  const auto sort_name = [&](const std::string& text) {
    spec::Diagnostics diagnostics;
    const spec::Term term = read_term(*loaded, spec::decode_source("t", text), {}, diagnostics);
    REQUIRE(term);
    return loaded->signature.sort(sort_of(loaded->signature, term)).name;
  };
  CHECK(sort_name("reverse(append(nil, cons('a, nil)))") == "LIST(ID)");
  CHECK(sort_name("tail((nil : LIST(NAT)))") == "LIST(NAT)");
  CHECK(sort_name("head(nil) + 1") == "NAT");
  CHECK(sort_name("abs(1)") == "STRING");
  CHECK(sort_name("abs(-1)") == "NAT");
  CHECK(sort_name(repeated("reverse(", 500) + "cons(1, nil)" + repeated(")", 500)) == "LIST(NAT)");
  CHECK(reprint(*loaded, "length(nil)").starts_with("1:1: `length` is ambiguous here"));
  CHECK(reprint(*loaded, "nil == nil").starts_with("1:5: `==` is ambiguous here"));
}

TEST_CASE("variables are bound before they are used") {
  CHECK(elaborated("f(x) = y1 where cons(y, _) = cons(x, nil), y1 = y + 1 if y1 > 0") ==
        "f(x) = y1 where cons(y, _) = cons(x, nil), y1 = y + 1 if y1 > 0");
  CHECK(fault("f(n) = m").starts_with("the variable `m` is bound neither"));
  CHECK(fault("f(n) = 1 if m > 0 where m = n").starts_with("the variable `m` is bound neither"));
  CHECK(fault("f(k) = k + k") == "`k` is not declared as a variable or a constant");
  CHECK(fault("f(n) = _") == "`_` stands only in a pattern");
  CHECK(fault("either(x, x) = 1").starts_with("`x` has the sort INT, but BOOL is wanted"));
  CHECK(error_in(base + "tests\n  f(n) = 1") == "`n` is a variable, but this term must be ground");
  CHECK(load(base + "laws\n  f(x) = f(m) if x == m")->laws.at(0).variables.size() == 2);
  CHECK(error_in(base + "laws\n  x = x").starts_with("the sort of `x` cannot be told"));
}

TEST_CASE("a lazy position holds a fresh variable") {
  CHECK(fault("either(true, 0) = 0").starts_with("this argument is lazy"));
  CHECK(fault("either(true, n) = 0").starts_with("this argument is lazy and may be negative"));
  CHECK(fault("either(true, i) = 0 where i = 1").starts_with("`i` stands for a lazy argument"));
}

TEST_CASE("only an operation has axioms") {
  CHECK(fault("cons(1, x) = x").starts_with("`cons` is a constructor"));
  CHECK(fault("abs(i) = 0") == "`abs` is built in, so it has no axioms");
  CHECK(fault("n = 0") == "the left side must be a call of an operation");
  CHECK(elaborated("f(f(n)) = n [otherwise]") == "f(f(n)) = n otherwise");
}

TEST_CASE("one run reports every error, with suggestions") {
  CHECK(
      errors_in(with_axiom("f(n) = f(n-1) + lenght(\"\")\n  g(i, i) = 0\n  text(x) = 1\n") +
                "operations\n  k : STRNG -> LIST(INT)\naxioms\n  k(1) = 2") ==
      Lines{"16:12: `n-1` is not declared; did you mean `n - 1`?",
            "16:19: `lenght` is not declared; did you mean `length`?",
            "17:3: `g` takes 1 argument, but is given 2",
            ("18:13: the right side has the sort NAT, but STRING is wanted; `string(...)` "
             "converts it"),
            "20:7: the sort `STRNG` is not declared; did you mean `STRING`?",
            ("20:16: the sort `LIST(INT)` is not declared; `import List(INT)` in the header would "
             "declare it")});
}

TEST_CASE("a second declaration is an error") {
  CHECK(error_in("sorts\n  A, A") == "the sort `A` is declared twice");
  CHECK(error_in("sorts\n  INT") == "the sort `INT` is built in");
  CHECK(error_in("operations\n  f, f : NAT -> NAT") == "`f` is declared twice");
  CHECK(error_in("operations\n  c : NAT\nvariables\n  c : NAT") == "`c` is declared twice");
  CHECK(fault("a: f(0) = 0\n  a: f(1) = 0") == "the label `a` is declared twice");
  CHECK(error_in("constructors\n  c : NAT").starts_with("the built-in sort NAT cannot gain"));
}

TEST_CASE("the slips of the PL/0 paper are pointed at") {
  CHECK(errors_in(paper + assignment + loop).empty());
  CHECK(errors_in(paper + assignment + replaced(loop, "p220", "p230")) ==
        Lines{"3:47: the production `p220` has no equation for the semantic function `M`",
              "26:5: `p230` takes no arguments, but is given 2; did you mean `p220`?"});
  CHECK(errors_in(paper + replaced(assignment, "VAR_D", "VAR") + loop) ==
        Lines{"25:65: argument 1 of `MAKE_ATTR_VAR` has the sort STATE-INT, but INT is wanted; did "
              "you mean `MAKE_ATTR_VAR_D`?"});
  CHECK(errors_in(paper + assignment + replaced(loop, "(x0),", "(x0)")) ==
        Lines{"26:46: expected `)`, an operator or `,`, but found `M`"});
  CHECK(
      error_in(paper + assignment + loop +
               "  APPLY_STATE(RETRIEVE_D(x0, x1), state) = RETRIEVE(APPLY_STATE(x0, state), x1)") ==
      "argument 1 of `APPLY_STATE` has the sort STATE-ATTR, but STATE-STATE is wanted; did you "
      "mean `APPLY_STATE_ATTR`?");
}

TEST_CASE("a semantic function may be partial, or have one equation for all") {
  const std::string grammar = "syntax\n  E ::= a: \"a\" | b: \"b\"\nsemantics\n  V : E -> NAT";
  CHECK(errors_in(grammar + " [partial]\n  V(a) = 1").empty());
  CHECK(errors_in(grammar + "\n  V(_) = 1").empty());
  CHECK(error_in("semantics\n  V : BOOL -> NAT").starts_with("the first argument of a semantic"));
}

TEST_CASE("an importer refines an otherwise axiom, and overrides nothing") {
  const Files files{{"base.imi", with_axiom("f(0) = 1\n  f(n) = 0 [otherwise]\n  g(i) = i")}};
  const std::string extension = "module E\n  import \"base.imi\"\naxioms\n  ";
  const std::string covered =
      "an axiom of `Base` already covers this case, and cannot be overridden";
  CHECK(errors_in(extension + "f(1) = 5", files).empty());
  CHECK(error_in(extension + "f(0) = 5", files) == covered);
  CHECK(error_in(extension + "g(3) = 5 if true", files) == covered);
  CHECK(error_in(extension + "f(1) = 5 [otherwise]", files) == covered);
  CHECK(error_in(extension + "g(i) = 5", files).starts_with("`i` is not declared"));
}

TEST_CASE("a module is loaded once, before its importers") {
  const auto loaded = load("module Top\n  import \"left.imi\"\n  import \"in/right.imi\"\n",
                           {{"left.imi", "module Left\n  import \"in/../bottom.imi\""},
                            {"in/right.imi", "module Right\n  import \"../bottom.imi\""},
                            {"bottom.imi", "sorts\n  A\ntests\n  1 = 1"}});
  Lines names;
  for (const spec::Module& module : loaded->modules) {
    names.push_back(module.name);
  }
  CHECK(names == Lines{"bottom", "Left", "Right", "Top"});
  CHECK(loaded->modules.back().imports == std::vector<std::size_t>{1, 2});
  CHECK(loaded->tests.empty());
}

TEST_CASE("a module sees only the symbols that it imports") {
  CHECK(error_in("module Top\n  import \"a.imi\"\noperations\n  c : NAT",
                 {{"a.imi", "operations\n  d : NAT\naxioms\n  d = c"}}) ==
        "`c` is declared in `Top`, which this module does not import");
}

TEST_CASE("faulty imports") {
  CHECK(error_in("module A\n  import \"b.imi\"", {{"b.imi", "module B\n  import \"c.imi\""},
                                                  {"c.imi", "module C\n  import \"b.imi\""}}) ==
        "the imports form a cycle: B -> C -> B");
  CHECK(error_in("module A\n  import \"stat.imi\"", {{"state.imi", ""}})
            .ends_with("did you mean `state.imi`?"));
  CHECK(error_in("module A\n  import list(INT)").ends_with("did you mean `List`?"));
  CHECK(error_in("module A\n  import Map(INT)") == "`Map` takes 2 arguments, but is given 1");
  CHECK(error_in("module A\n  import Map(ID, Value)") == "the sort `Value` is not declared");
  const std::string start = "module A\n  import \"m.imi\"(INT)";
  const std::string grow = "module M(T)\n  import \"m.imi\"(";
  CHECK(limit_in(start, {{"m.imi", grow + "L(T))"}}).starts_with("imports are nested more than"));
  CHECK(limit_in(start, {{"m.imi", grow + "P(T, T))"}}).ends_with("longer than 2000 bytes"));
  CHECK(limit_in(start, {{"m.imi", grow + "L(T))\n  import \"m.imi\"(R(T))"}}) ==
        "the spec has more than 2000 modules and instances");
}

TEST_CASE("an operation may be a module's argument") {
  const Files files{
      {"least.imi", R"(
module Least(T, less : T, T -> BOOL)
operations
  least : T, T -> T
variables
  a, b : T
axioms
  least(a, b) = if less(a, b) then a else b
)"},
      {"twice.imi", "module Twice(p : U, U -> BOOL; U)\n  import \"least.imi\"(U, p)"}};
  const auto last_axiom = [&](const std::string& text) {
    const auto loaded = load("module Top\n  import " + text, files);
    return spec::to_text(loaded->signature, loaded->axioms.back());
  };
  const std::string own = "\nsorts\n  S\noperations\n  below : S, S -> BOOL";
  CHECK(last_axiom("\"least.imi\"(INT, <)") == "least(a, b) = if a < b then a else b");
  CHECK(last_axiom("\"twice.imi\"(below, S)" + own) ==
        "least(a, b) = if below(a, b) then a else b");
  CHECK(error_in("module Top\n  import \"least.imi\"(INT, below)" + own, files) ==
        "`below` cannot stand for the parameter `less : INT, INT -> BOOL`");
  CHECK(errors_in(files.at("least.imi")).empty());
}

TEST_CASE("an importer extends a language, and replaces its run and its tokens") {
  const Files files{{"l.imi", "language L\n  extension \".l\"\n  run p = 1\n"
                              "tokens\n  W : ID = /a/\nsyntax\n  E ::= w: W"},
                    {"m.imi", "language M\n  run p = 2\nsyntax\n  F ::= f:"}};
  const std::string header = "language X\n  import \"l.imi\"\n";
  const auto loaded = load(header + "  run q = \"\"\ntokens\n  W : ID = /b/ [replace]\n"
                                    "syntax\n  P ::= p: E\n  E ::= e:\nvariables\n  q : P",
                           files);
  CHECK(loaded->extensions.empty());
  CHECK(loaded->grammar.nonterminals[loaded->grammar.start].name == "P");
  CHECK(loaded->grammar.tokens.at(0).pattern == "b");
  CHECK(spec::profile_text(loaded->signature, loaded->run.value_or(0)) == "run : P -> STRING");
  CHECK(error_in(header + "tokens\n  W : ID = /b/", files).starts_with("the token class `W` is"));
  CHECK(error_in(header + "  import \"m.imi\"", files).starts_with("two imports have a `run`"));
}

TEST_CASE("an LBNF grammar is imported with the prelude's lists") {
  const auto loaded = load(R"(
language Sum
  import "Sum.cf"
syntax
  Exp ::= twice: "twice" Exp1
variables
  es : LIST(Exp)
semantics
  count : Prog -> NAT
  count(All(es)) = length(es)
)",
                           {{"Sum.cf", "All. Prog ::= [Exp] ;\nNum. Exp1 ::= Integer ;\n"
                                       "coercions Exp 1 ;\nseparator Exp \",\" ;"}});
  CHECK(reprint(*loaded, "count(All(cons(twice(Num(1)), nil)))") ==
        "count(All(cons(twice(Num(1)), nil)))");
}
