#include "spec/print.hpp"
#include "spec/spec.hpp"
#include "spec/substitution.hpp"
#include "spec/traversal.hpp"
#include "tests/catch.hpp"

#include <limits>

using namespace imi::spec;

namespace {

struct SmallSignature {
  Signature signature;
  SortId t = signature.add_sort({"T"});
  SymbolId a_symbol = signature.add_symbol({"a", SymbolKind::constructor, {}, t});
  SymbolId s_symbol = signature.add_symbol({"s", SymbolKind::constructor, {{t}}, t});
  SymbolId f_symbol = signature.add_symbol({"f", SymbolKind::operation, {{t}, {t, true}}, t});
  Term a = Term::apply(a_symbol);
  Term x = Term::variable(0);
  Term y = Term::variable(1);
  Term z = Term::variable(2);

  [[nodiscard]] Term s(Term argument) const { return Term::apply(s_symbol, {std::move(argument)}); }
  [[nodiscard]] Term f(const Term& p, const Term& q) const { return Term::apply(f_symbol, {p, q}); }
  [[nodiscard]] Term call(Builtin code, std::initializer_list<Term> arguments) const {
    return Term::apply(signature.builtin(code), arguments);
  }
  [[nodiscard]] std::string text(const Term& term) const {
    return to_text(signature, term, std::vector<Variable>{{"x"}, {"y"}, {"z"}});
  }
  [[nodiscard]] Term doubled(Term term, int times) const {
    for (int i = 0; i < times; ++i) {
      term = f(term, term);
    }
    return term;
  }
};

} // namespace

TEST_CASE("integers cross the bounds of a word in both directions") {
  const Integer most = std::numeric_limits<std::int64_t>::max();
  const Integer least = std::numeric_limits<std::int64_t>::min();
  CHECK((most + 1).to_string() == "9223372036854775808");
  CHECK((least - 1).to_string() == "-9223372036854775809");
  CHECK((most + 1 - 1).is_small());
  CHECK(least / -1 == most + 1);
  CHECK(least % -1 == 0);
  CHECK(floor_divide(least, Integer(-1)) == most + 1);
  CHECK(most * most / most == most);
  CHECK(power(Integer(2), 64).bit_length() == 65);
  CHECK(least - 1 < least);
  const Integer big = power(Integer(-7), 41);
  CHECK(Integer::from_limbs(big.sign(), big.limbs()) == big);
  CHECK(Integer::parse(big.to_string()) == big);
  CHECK(Integer::parse("+000000000000000000000012") == Integer(12));
  for (const char* text : {"", "-", "1 2", "0x1", "--1"}) {
    CHECK_FALSE(Integer::parse(text));
  }
}

TEST_CASE("the four divisions agree on small and large integers") {
  const Integer scale = power(Integer(10), 30);
  for (const auto& [a, b, truncated, floored] : {std::array{7, 2, 3, 3},
                                                 {-7, 2, -3, -4},
                                                 {7, -2, -3, -4},
                                                 {-7, -2, 3, 3},
                                                 {-6, 2, -3, -3}}) {
    for (const Integer& unit : {Integer(1), scale}) {
      CHECK(a * unit / (b * unit) == truncated);
      CHECK(a * unit % (b * unit) == (a - b * truncated) * unit);
      CHECK(floor_divide(a * unit, b * unit) == floored);
      CHECK(floor_modulo(a * unit, b * unit) == (a - b * floored) * unit);
    }
  }
}

TEST_CASE_METHOD(SmallSignature, "equality looks at kinds and contents, and not at spans") {
  CHECK(Term::apply(s_symbol, {a}, {1, 2}) == s(a));
  CHECK(Term::identifier("a") != Term::string("a"));
  CHECK(Term::integer(0) != x);
  CHECK(f(a, s(a)) != f(s(a), a));
  CHECK(Term() != a);
}

TEST_CASE_METHOD(SmallSignature, "a term ten million deep is built, compared, printed and freed") {
  constexpr std::size_t depth = 10'000'000;
  Term first = a;
  Term second = a;
  for (std::size_t i = 0; i < depth; ++i) {
    first = s(std::move(first));
    second = s(std::move(second));
  }
  CHECK((first == second));
  second = {};
  std::size_t length = 0;
  print([&](std::string_view piece) { length += piece.size(); }, signature, first);
  CHECK(length == 3 * depth + 1);
  CHECK(to_brief_text(signature, first, {}, 12) == "s(s(s(…)))");
}

TEST_CASE_METHOD(SmallSignature, "heavily shared terms are not unfolded") {
  CHECK((doubled(a, 200) == doubled(Term::apply(a_symbol), 200)));
  CHECK((substitute(doubled(x, 200), {a}) == doubled(a, 200)));
  CHECK(variables_of(doubled(y, 200)) == std::vector<VariableId>{1});
  CHECK(to_brief_text(signature, doubled(a, 200)).size() <= 200);
}

TEST_CASE_METHOD(SmallSignature, "operators get the fewest parentheses") {
  const Term sum = call(Builtin::add, {x, y});
  CHECK(text(call(Builtin::subtract, {sum, sum})) == "x + y - (x + y)");
  CHECK(text(call(Builtin::multiply, {sum, Term::integer(-1)})) == "(x + y) * -1");
  CHECK(text(call(Builtin::negate, {Term::integer(-1)})) == "-(-1)");
  const Term less = call(Builtin::less, {sum, z});
  CHECK(text(call(Builtin::equal, {less, less})) == "(x + y < z) == (x + y < z)");
  const Term choice = call(Builtin::conditional, {less, x, y});
  CHECK(text(call(Builtin::conditional, {z, choice, choice})) ==
        "if z then (if x + y < z then x else y) else if x + y < z then x else y");
}

TEST_CASE_METHOD(SmallSignature, "literals, axioms and profiles print as they are written") {
  CHECK(text(Term::string("a\"\\\n\x01")) == R"("a\"\\\n\u{1}")");
  CHECK(text(Term::identifier("größe-1'")) == "'größe-1'");
  CHECK(text(Term::identifier("a-")) == R"('"a-")");
  CHECK(text(Term::identifier("")) == R"('"")");
  const Axiom axiom{f(x, y),
                    z,
                    {{Term::apply(true_symbol), call(Builtin::not_equal, {x, a})}, {s(z), x}},
                    {{"x"}, {"y"}, {"z"}}};
  CHECK(to_text(signature, axiom) == "f(x, y) = z if x != a where s(z) = x");
  CHECK(profile_text(signature, f_symbol) == "f : T, lazy T -> T");
}

TEST_CASE_METHOD(SmallSignature, "a polymorphic call has the least sort of its branches") {
  const Term error = call(Builtin::error, {Term::string("no")});
  const Term one = Term::integer(1);
  const Term test = Term::apply(true_symbol);
  CHECK(sort_of(signature, error) == any_sort);
  CHECK(sort_of(signature, call(Builtin::conditional, {test, error, one})) == nat_sort);
  CHECK(sort_of(signature, call(Builtin::conditional, {test, one, Term::integer(-1)})) == int_sort);
  CHECK(sort_of(signature, call(Builtin::write, {Term::string(""), a})) == t);
}

TEST_CASE_METHOD(SmallSignature, "matching binds only the pattern's variables") {
  CHECK((match(f(x, s(y)), f(y, s(a))) == Substitution{y, a}));
  CHECK(match(f(x, x), f(s(a), s(a))));
  CHECK_FALSE(match(f(x, x), f(y, z)));
  CHECK_FALSE(match(s(a), s(x)));
}

TEST_CASE_METHOD(SmallSignature, "unification gives an idempotent unifier, with an occurs check") {
  const Term left = f(x, f(y, z));
  const auto unifier = unify(left, f(s(y), f(s(z), a)));
  CHECK(text(substitute(left, unifier.value_or(Substitution()))) == "f(s(s(a)), f(s(a), a))");
  CHECK_FALSE(unify(f(x, x), f(y, s(y))));
  CHECK(may_unify(f(x, x), f(y, s(y))));
  CHECK_FALSE(may_unify(f(x, a), f(y, s(y))));
  CHECK(unify(x, shift_variables(s(x), variable_bound(x))));
}

TEST_CASE_METHOD(SmallSignature, "positions lead to subterms") {
  const Term term = f(s(x), f(a, x));
  CHECK(function_positions(term) == std::vector<Position>{{}, {0}, {1}, {1, 0}});
  CHECK(text(subterm_at(term, Position{1, 0})) == "a");
  CHECK(text(replace_at(term, Position{1, 0}, y)) == "f(s(x), f(y, x))");
  CHECK_FALSE(is_linear(term));
}

TEST_CASE_METHOD(SmallSignature,
                 "finishing a spec names and orders the axioms, and finds effects") {
  const SymbolId g = signature.add_symbol({"g", SymbolKind::operation, {{t}}, t});
  const SymbolId h = signature.add_symbol({"h", SymbolKind::operation, {{t}}, t});
  Spec spec;
  spec.signature = signature;
  spec.axioms = {{f(x, y), y, {}, {}, true},
                 {f(Term::apply(g, {x}), y), a},
                 {Term::apply(g, {x}), call(Builtin::write, {Term::string(""), x})}};
  spec.finish();
  CHECK(spec.axioms[1].name == "f.2");
  CHECK(spec.axioms_of(f_symbol).front() == 1);
  CHECK(spec.may_stay(g));
  CHECK_FALSE(spec.may_stay(f_symbol));
  CHECK(spec.has_effects(g));
  CHECK_FALSE(spec.has_effects(f_symbol));

  spec.axioms.push_back({Term::apply(h, {x}), f(x, Term::apply(g, {x}))});
  spec.finish();
  CHECK(spec.has_effects(f_symbol));
}
