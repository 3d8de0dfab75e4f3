#include "spec/print.hpp"
#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

// The parts of the notation that need the front end.

using namespace imi;
using namespace imi::testing;

namespace {

const std::string calculator = R"imi(
syntax
  Exp  ::= sum: Exp "+" Atom | atom: Atom
  Atom ::= number: NUMBER | name: IDENT | call: IDENT "(" {Exp ","}* ")"
operations
  f : Exp -> Exp
  g : Atom -> Atom
  size : Exp -> NAT
  size : Atom -> NAT
variables
  e : Exp
  a : Atom
  es : LIST(Exp)
  x : ID
  n : NAT
  i : INT
  flag : BOOL
axioms
)imi";

std::string with_quotations(const std::string& axiom) {
  try {
    const auto language = load_text(calculator + "  " + axiom);
    return to_text(language->spec().signature, language->spec().axioms.back());
  } catch (const std::exception& error) {
    return error.what();
  }
}

bool mentions(const std::string& text, const std::string& part) {
  UNSCOPED_INFO(text);
  return text.find(part) != std::string::npos;
}

} // namespace

TEST_CASE("a quotation is read at the sort of its place") {
  CHECK(with_quotations("f[[ e + n ]] = [[ n ]]") == "f(sum(e, number(n))) = atom(number(n))");
  CHECK(with_quotations("g[[ x(es) ]] = if true then [[ x ]] else [[ 1 ]]") ==
        "g(call(x, es)) = if true then name(x) else number(1)");
  CHECK(with_quotations("g[[ x(e, es) ]] = [[ x() ]]") == "g(call(x, cons(e, es))) = call(x, nil)");
  CHECK(with_quotations("g[[ i ]] = [[ i ]]") == "g(number(i)) = number(i)");
  CHECK(with_quotations("f[[ _ + _ ]] = [[ flag + \\x ]]") ==
        "f(sum(_, _)) = sum(atom(name('flag)), name('x))");
  CHECK(with_quotations("f(e) = e1 where [[ e1 + a ]] = e if a == [[ 0 ]]") ==
        "f(e) = e1 where sum(e1, a) = e if a == number(0)");
}

TEST_CASE("an overloaded function takes the smallest reading of a quotation") {
  CHECK(with_quotations("size[[ n ]] = n") == "size(number(n)) = n");
  CHECK(with_quotations("size(([[ a ]] : Exp)) = size[[ a ]]") == "size(atom(a)) = size(a)");
}

TEST_CASE("faults in a quotation") {
  CHECK(mentions(with_quotations("f(e) = [[ e + x ]]"), "the program's own word is written `\\x`"));
  CHECK(mentions(with_quotations("f[[ e + ]] = e"), "test.imi:19:"));
  CHECK(mentions(with_quotations("f(e) = e if [[ e ]]"), "the test has the sort"));
  CHECK(mentions(with_quotations("f(e) = [[ e + i ]] where i = -1"), "this token is a NAT"));
}

TEST_CASE("a ground quotation has no holes") {
  const auto language = load_text(calculator + "  f[[ e + a ]] = e");
  CHECK(reduce(*language, "f[[ e + a ]]") == "atom(name('e))");
}
