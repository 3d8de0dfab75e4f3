#include "spec/traversal.hpp"
#include "tests/catch.hpp"
#include "tests/frontend/language.hpp"

#include <fstream>

using namespace imi;
using namespace imi::testing;

namespace {

const std::string folder = IMI_SOURCE_DIR "/tests/frontend/bnfc/";

/// As bnfc/record writes it.
std::string answer(const TestLanguage& language, const std::string& program) {
  spec::Diagnostics diagnostics;
  const spec::Term term = language.syntax->parse(text_at(program), diagnostics);
  if (!term) {
    return "rejected";
  }
  CHECK(language.term(language.syntax->unparse(term)) == term);
  return spec::to_text(
      language.spec->signature, spec::replace_subterms(term, [](const spec::Term& part) {
        return part.kind() == spec::TermKind::identifier ? spec::Term::string(part.text())
                                                         : spec::Term();
      }));
}

std::string error_in(const std::string& grammar) {
  return load_error(grammar, "test.cf");
}

} // namespace

TEST_CASE("LBNF grammars parse as BNFC's parsers do") {
  for (const std::string name : {"Petit", "Calc", "Conflicts", "Macros", "Define"}) {
    const TestLanguage language(std::string(spec::read_source(folder + name + ".cf")->text()),
                                "test.cf");
    std::ifstream cases(folder + name + ".tsv");
    REQUIRE(cases.good());
    for (std::string line; std::getline(cases, line);) {
      CAPTURE(name, line);
      const std::size_t tab = line.find('\t');
      CHECK(answer(language, line.substr(0, tab)) == line.substr(tab + 1));
    }
  }
}

TEST_CASE("a spec imports an LBNF grammar, and quotes it") {
  const TestLanguage language(R"imi(
language Calculator
  import "Calc.cf"
variables
  a, b : Exp
  x : ID
  es : LIST(Exp)
semantics
  size : Exp -> NAT [partial]
  size[[ a + b * x(es) ]] = length(es)
)imi",
                              folder + "test.imi");
  CHECK(spec::to_text(language.spec->signature, language.spec->axioms.back()) ==
        "size(EAdd(a, EMul(b, ECall(x, es)))) = length(es)");
}

TEST_CASE("lists of lists, and tokens in a define") {
  const TestLanguage language(R"cf(
T. S ::= [[Integer]] ; V. S ::= Ident ; self. S ::= "self" ;
define self = V (Ident "this") ;
separator nonempty [Integer] "|" ; terminator nonempty Integer "")cf",
                              "test.cf");
  CHECK(language.parse("1 2 | 3") == "T(cons(cons(1, cons(2, nil)), cons(cons(3, nil), nil)))");
  CHECK(language.parse("self") == "V('this)");
}

TEST_CASE("faults in an LBNF grammar are located") {
  CHECK(
      error_in("A. S ::= \"a\" ;\nlayout \"of\" ;").starts_with("2:1: `layout` is not supported"));
  CHECK(error_in("A. S ::= \"a\"\nB. S ::= \"b\"") == "2:2: expected \";\"");
  CHECK(error_in("A. S = \"a\" ;") == "1:6: expected \"::=\"");
  CHECK(error_in("A. S ::= \"a ;") == "1:14: this string is not closed on its line");
  CHECK(error_in("A. S ::= ; {- ") == "1:12: this comment is never closed");
  CHECK(error_in("A. S ::= Integr ;") ==
        "1:10: the category Integr has no rules; did you mean Integer?");
  CHECK(error_in("A. S ::= [S] ;").starts_with("1:10: the category [S] has no rules"));
  CHECK(error_in("A. S ::= ; A. S ::= S ;") ==
        "1:12: the label A is used with other categories too");
  CHECK(error_in("_. S ::= Ident ;").starts_with("1:1: a rule labelled _"));
  CHECK(error_in("A. Ident ::= ;").starts_with("1:4: Ident is a token category"));
  CHECK(error_in("A. S ::= T ; token T letter+ - {\"ab\"} ;").starts_with("1:22: `-` subtracts"));
  CHECK(error_in("f. S ::= \"a\" ; define f = f ;") == "1:23: f is defined by itself");
  CHECK(error_in("f. S ::= Integer ; define f n = n ;") == "1:33: expected S, but this is NAT");
  CHECK(error_in("-- nothing") == "1:1: the grammar has no rules");
  CHECK(error_in("A. S ::= ; coercions S 99999999999 ;").starts_with("limit 1:24"));
  CHECK(error_in("token T " + repeat("(", 100'000)).starts_with("limit 1:"));
}
