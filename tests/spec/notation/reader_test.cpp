#include "tests/spec/notation/loading.hpp"

using namespace imi::testing::notation;
namespace spec = imi::spec;

namespace {

const std::string naturals = "sorts\n  N\nconstructors\n  z : N\n  s : N -> N\n";

/// Operators as calls, so that the tree's shape shows.
std::string shape_of(const spec::Signature& signature, const spec::Term& term) {
  if (term.arguments().empty()) {
    return spec::to_text(signature, term);
  }
  std::string text = "(" + signature.symbol(term.symbol()).name;
  for (const spec::Term& argument : term.arguments()) {
    text += " " + shape_of(signature, argument);
  }
  return text + ")";
}

std::string shape(const std::string& term) {
  const auto loaded = load("terms\n  " + term);
  return shape_of(loaded->signature, loaded->terms.at(0));
}

std::string productions_of(const spec::Spec& spec) {
  const spec::Grammar& grammar = spec.grammar;
  const std::vector<spec::Variable> parts{{"a"}, {"b"}, {"c"}};
  std::string text;
  for (const spec::Production& production : grammar.productions) {
    text += grammar.nonterminals[production.nonterminal].name + " ::=";
    for (const spec::GrammarSymbol& symbol : production.symbols) {
      using Kind = spec::GrammarSymbol::Kind;
      text += symbol.glued ? " ~ " : " ";
      text += symbol.kind == Kind::literal ? "'" + symbol.text + "'"
              : symbol.kind == Kind::token ? grammar.tokens[symbol.index].name
                                           : grammar.nonterminals[symbol.index].name;
    }
    text += " => " + spec::to_text(spec.signature, production.action, parts) + "\n";
  }
  return text;
}

} // namespace

TEST_CASE("operators bind as the manual says") {
  CHECK(shape("1 + 2 * 3 - 4") == "(- (+ 1 (* 2 3)) 4)");
  CHECK(shape("10 - 3 - 2") == "(- (- 10 3) 2)");
  CHECK(shape("true or 1 < 2 and false") == "(or true (and (< 1 2) false))");
  CHECK(shape(R"("a" ++ "b" == "ab")") == R"((== (++ "a" "b") "ab"))");
  CHECK(shape("-(1) * -2") == "(* (- 1) -2)");
  CHECK(shape("1 + if true then 2 else 3 + 4") == "(+ 1 (if true 2 (+ 3 4)))");
  CHECK(shape("if if true then false else true then 1 else 2") == "(if (if true false true) 1 2)");
  CHECK(shape("pow(if (true) then 1 else 2, 3)") == "(pow (if true 1 2) 3)");
  CHECK(shape("(1 + 2 : INT) * 3") == "(* (+ 1 2) 3)");
}

TEST_CASE("literals are read as they are printed") {
  const auto empty = load("");
  for (const std::string text : {R"("a\n\t\"\\\u{1}é")", "'name", "'a-b'", R"('"two words")", "-7",
                                 "123456789012345678901234567890"}) {
    CHECK(reprint(*empty, text) == text);
  }
  CHECK(reprint(*empty, "\"a\" -- joined\n \"b\"") == R"("ab")");
  CHECK(reprint(*empty, R"("\u{d800}")").starts_with("1:2: unknown escape"));
}

TEST_CASE("an item goes on in brackets and on deeper lines") {
  const auto loaded = load(naturals + "terms\n  s(\n  z\n)\n  s\n\n    -- why\n     (z)\n  z");
  REQUIRE(loaded->terms.size() == 3);
  CHECK(loaded->terms[0] == loaded->terms[1]);
}

TEST_CASE("no word is reserved") {
  const auto loaded = load(R"(
sorts
  lazy, sorts
constructors
  if : lazy
  if, where : lazy, lazy lazy -> sorts
operations
  and, otherwise : sorts -> lazy
variables
  then, run : lazy
axioms
  and(if(then, run)) = if()  if then == run
  otherwise(where(if, _)) = if() otherwise
)");
  CHECK(loaded->axioms.at(0).conditions.size() == 1);
  CHECK(loaded->axioms.at(1).otherwise);
}

TEST_CASE("names may be in any script, composed or not") {
  const auto loaded = load("sorts\n\u3000状態-状態\nconstructors\n\u00A0 caf\u00E9 : → 状態-状態\n"
                           "operations\n  f′ : 状態-状態 → NAT\nvariables\n  σ\n"
                           "axioms\n  f′(σ') ≈ 1\n");
  CHECK(reprint(*loaded, "f′(cafe\u0301())") == "f′(caf\u00E9)");
}

TEST_CASE("a syntax error says what was expected, and the next item is still read") {
  CHECK(errors_in(naturals +
                  "  t : N N -> N\nterms\n  s(z\n  s(z z)\n  if true then z\n  s(y)\n  t") ==
        Lines{"6:9: expected `,`, `->` or the end of the item, but found `N`",
              "8:6: expected `)`, an operator or `,`, but the item ends here",
              "9:7: expected `)`, an operator or `,`, but found `z`",
              "10:17: expected an operator or `else`, but the item ends here",
              "11:5: `y` is not declared as a variable or a constant"});
  CHECK(error_in("terms\n  1 +") == "expected a term, but the item ends here");
  CHECK(error_in("terms\n  \"abc") == "the string is not closed on its line");
  CHECK(error_in("terms\n  [[ a ]\n") == "the quotation has no closing `]]`");
  CHECK(error_in("laws\n  1 = 1 if 1 = 2").ends_with("a test of equality is written `==`"));
  CHECK(error_in("terms\n  not true").ends_with("write `not(...)`"));
  CHECK(error_in("terms\n  1 // one").ends_with("a comment starts with `--`"));
  CHECK(error_in("# one\nterms\n  1").ends_with("a comment starts with `--`"));
  CHECK(error_in("syntax\n  E ::= a: '+'").ends_with("a literal takes double quotes"));
  CHECK(error_in("syntax\n  E ::= a: (\"else\" E)?").ends_with("a nonterminal of their own"));
}

TEST_CASE("a slip in the layout is reported once") {
  CHECK(error_in("sort\n  A\nconstructors\n  a : A") ==
        "there is no section `sort`; did you mean `sorts`?");
  CHECK(error_in("sorts\nA, B\nconstructors\n  a : A") == "an item must be indented");
  CHECK(error_in("terms\n  1\n  axioms\n    f = 1") == "`axioms` must start in the first column");
  CHECK(error_in("sorts\nVALUE").ends_with("indent it, if it is an item"));
  CHECK(error_in("begin\n  x := 1\n  y := 2\n").starts_with("there is no section `begin`"));
}

TEST_CASE("a pasted character is named") {
  for (const auto& [term, code] :
       Files{{"“a”", "U+201C"}, {"\"a”", "U+201D"}, {"1 − 2", "U+2212"}, {"abs（1）", "U+FF08"}}) {
    CHECK(error_in("terms\n  " + term).find(code) != std::string::npos);
  }
  CHECK(errors_in("terms\n  1 -- caf\xE9\n").empty());
  CHECK(errors_in("terms\n  \"caf\xE9\"\n").at(0).starts_with("2:7:"));
  CHECK(errors_in("sorts\n  caf\xE9\n").at(0).starts_with("2:6:"));
}

TEST_CASE("deep terms are read, up to a limit") {
  constexpr std::size_t depth = 20'000;
  CHECK(load(naturals + "terms\n  " + repeated("s(", depth) + "z" + repeated(")", depth))
            ->terms.at(0)
            .size() == depth + 1);
  CHECK(load("terms\n  " + repeated("if true then 1 else ", depth) + "2")->terms.size() == 1);
  CHECK(limit_in("terms\n  " + repeated("(", 1'000'000)) ==
        "the term is nested more than 100000 deep");
  CHECK(limit_in("sorts\n  " + repeated("A(", 1000)) == "the sort is nested more than 64 deep");
  CHECK(errors_in("terms\n" + repeated("  -true\n", 1000)).back() ==
        "0:0: stopped after 100 errors");
}

TEST_CASE("the grammar's sugar becomes plain productions") {
  const auto loaded = load(R"imi(
syntax
  S ::= call: IDENT ~ "(" {S ","}* ")" ";"?
  | block: NUMBER? S+
      | "<" S ">"
  S ::= skip: | skip: "skip" [alias]
)imi");
  CHECK(productions_of(*loaded) == R"({S ","}* ::= => nil
{S ","}* ::= S => cons(a, nil)
{S ","}+ ::= S => cons(a, nil)
{S ","}+ ::= S ',' {S ","}+ => cons(a, b)
{S ","}* ::= S ',' {S ","}+ => cons(a, b)
S ::= IDENT ~ '(' {S ","}* ')' ';' => call(a, b)
S ::= IDENT ~ '(' {S ","}* ')' => call(a, b)
NUMBER? ::= => none
NUMBER? ::= NUMBER => some(a)
S+ ::= S => cons(a, nil)
S+ ::= S S+ => cons(a, b)
S ::= NUMBER? S+ => block(a, b)
S ::= '<' S '>' => a
S ::= => skip
S ::= 'skip' => skip
)");
  CHECK(reprint(*loaded, "length(cons(skip, nil))") == "length(cons(skip, nil))");
}

TEST_CASE("tokens, comments and attributes reach the grammar") {
  const auto loaded = load(R"imi(
tokens
  PATH : STRING = /[/a-z"]+\/--/  -- slashes, quotes and dashes are the pattern's own
  UNUSED : ID = /u/
  comment "(*" "*)" [nested]
  keywords any-case
syntax
  E ::= name: IDENT | path: PATH | add: E "+" E [left 6, not-before "!", allow some-code]
)imi");
  const spec::Grammar& grammar = loaded->grammar;
  REQUIRE(grammar.tokens.size() == 2);
  CHECK(grammar.tokens[0].pattern == R"([/a-z"]+\/--)");
  CHECK(grammar.tokens[1].name == "IDENT");
  CHECK(grammar.comments.at(0).nested);
  CHECK(grammar.keywords_in_any_case);
  const spec::Production& add = grammar.productions.back();
  CHECK(add.priority == 6);
  CHECK(add.associativity == spec::Associativity::left);
  CHECK(add.not_before == Lines{"!"});
  CHECK(add.allowed_warnings == Lines{"some-code"});
}

TEST_CASE("faults in a grammar") {
  CHECK(error_in("syntax\n  Expr ::= a: Exrp").ends_with("did you mean `Expr`?"));
  CHECK(error_in("syntax\n  E ::= a: ID").ends_with("did you mean `IDENT`?"));
  CHECK(error_in("syntax\n  E ::= IDENT").starts_with("the production needs a label"));
  CHECK(error_in("syntax\n  E ::= a: \"\"") == "a literal cannot be empty");
  CHECK(error_in("syntax\n  E ::= a: \"x\" | a: \"y\"").starts_with("the label `a` is declared"));
  CHECK(error_in("syntax\n  E ::= a: E E [lefft]").ends_with("did you mean `left`?"));
  CHECK(error_in("syntax\n  E ::= a: E E [left 99999999999]").starts_with("a priority is"));
  CHECK(error_in("tokens\n  T : BOOL = /t/") == "a token has the sort ID, NAT, INT or STRING");
  CHECK(limit_in("syntax\n  E ::= a:" + repeated(" \"x\"?", 40)).ends_with("optional literals"));
}

TEST_CASE("tests keep their parts") {
  const auto loaded = load(R"(
language L
  run p = "done"
syntax
  P ::= a: "a"
tests
  sum: 1 + 1 = 2
  1 / 0 fails "zero"
  run [[ a[b[i]] ]] input "1 " "2" prints "3" fails "why"
  run ⟦ ]] ⟧ prints ""
)");
  const auto program_of = [](const spec::Test& test) {
    const auto [source, span] = test.program.value_or(spec::Location{});
    return std::string(source->text().substr(span.begin, span.end - span.begin));
  };
  REQUIRE(loaded->tests.size() == 4);
  CHECK(loaded->tests[0].name == "sum");
  CHECK(loaded->tests[1].failure == "zero");
  CHECK(program_of(loaded->tests[2]) == " a[b[i]] ");
  CHECK(loaded->tests[2].input == "1 2");
  CHECK(loaded->tests[2].output == "3");
  CHECK(program_of(loaded->tests[3]) == " ]] ");
}

TEST_CASE("the format comes from the extension, or else from the content") {
  const auto format_of = [](const std::string& name, const std::string& text) {
    const Loaded loaded = try_load(text, {}, name);
    CAPTURE(loaded.errors);
    REQUIRE(loaded.errors.empty());
    return loaded.spec->format;
  };
  const std::string rec =
      "% why\nREC-SPEC R\nSORTS\n N\nCONS\n z : -> N\nOPNS\nVARS\nRULES\nEND-SPEC";
  const std::string ari = "; why\n(format TRS)\n(fun a 0)";
  const std::string lbnf = "-- why\nOne. Exp ::= \"1\" ;";
  CHECK(format_of("a.REC", rec) == spec::Format::rec);
  CHECK(format_of("a.Cf", lbnf) == spec::Format::lbnf);
  CHECK(format_of("63", rec) == spec::Format::rec);
  CHECK(format_of("63", ari) == spec::Format::ari);
  CHECK(format_of("63", lbnf) == spec::Format::lbnf);
  CHECK(format_of("63", "-- why\n" + naturals) == spec::Format::imi);
}
