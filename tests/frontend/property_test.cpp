#include "spec/traversal.hpp"
#include "tests/catch.hpp"
#include "tests/frontend/language.hpp"

#include <algorithm>
#include <array>
#include <random>

using namespace imi;
using namespace imi::testing;

namespace {

/// A right side is a word over the nonterminals A to C and the terminals a and b.
using PlainGrammar = std::vector<std::pair<char, std::string>>;

PlainGrammar random_grammar(std::mt19937& random) {
  PlainGrammar grammar;
  for (const char nonterminal : {'A', 'B', 'C'}) {
    for (auto alternatives = 1 + random() % 3; alternatives > 0; --alternatives) {
      std::string side;
      for (auto length = random() % 4; length > 0; --length) {
        side += "ABCabab"[random() % 7];
      }
      grammar.emplace_back(nonterminal, side);
    }
  }
  return grammar;
}

std::string spec_of(const PlainGrammar& grammar) {
  std::string text = "syntax\n";
  for (std::size_t i = 0; i < grammar.size(); ++i) {
    text += std::string("  ") + grammar[i].first + " ::= p" + std::to_string(i) + ":";
    for (const char symbol : grammar[i].second) {
      text += symbol >= 'a' ? std::string(" \"") + symbol + '"' : std::string(" ") + symbol;
    }
    text += "\n";
  }
  return text;
}

/// Counts derivations up to two, as the least solution of the equations for all substrings.
class DerivationCounter {
public:
  DerivationCounter(const PlainGrammar& grammar, std::string_view text) : text_(text) {
    for (bool grew = true; grew;) {
      grew = false;
      for (std::size_t begin = 0; begin <= text.size(); ++begin) {
        for (std::size_t end = begin; end <= text.size(); ++end) {
          std::array<int, 3> sums{};
          for (const auto& [nonterminal, side] : grammar) {
            int& sum = sums.at(static_cast<std::size_t>(nonterminal - 'A'));
            sum = std::min(2, sum + count(side, begin, end));
          }
          grew = std::exchange(counts_.at(begin).at(end), sums) != sums || grew;
        }
      }
    }
  }

  [[nodiscard]] int count(std::string_view side, std::size_t begin, std::size_t end) const {
    if (side.empty()) {
      return begin == end ? 1 : 0;
    }
    if (side[0] >= 'a') {
      return begin < end && text_[begin] == side[0] ? count(side.substr(1), begin + 1, end) : 0;
    }
    int sum = 0;
    for (std::size_t cut = begin; cut <= end; ++cut) {
      const int first = counts_[begin][cut][static_cast<std::size_t>(side[0] - 'A')];
      sum += first == 0 ? 0 : first * count(side.substr(1), cut, end);
    }
    return std::min(2, sum);
  }

private:
  std::string_view text_;
  std::array<std::array<std::array<int, 3>, 7>, 7> counts_{};
};

/// Terms that the grammar derives, if only it had brackets enough.
spec::Term random_term(const spec::Signature& signature, spec::SortId sort, std::mt19937& random,
                       int depth) {
  if (sort == spec::id_sort) {
    return spec::Term::identifier(std::string(1, "xyz"[random() % 3]));
  }
  if (sort == spec::nat_sort) {
    return spec::Term::integer(static_cast<std::int64_t>(random() % 100));
  }
  if (sort == spec::string_sort) {
    return spec::Term::string("a \"\\\n");
  }
  // The first constructor of each sort is a leaf.
  const std::vector<spec::SymbolId>& constructors = signature.sort(sort).constructors;
  const spec::SymbolId head = constructors[depth <= 0 ? 0 : random() % constructors.size()];
  std::vector<spec::Term> arguments;
  for (const spec::Parameter& parameter : signature.symbol(head).parameters) {
    arguments.push_back(random_term(signature, parameter.sort, random, depth - 1));
  }
  return spec::Term::apply(head, arguments);
}

std::vector<std::string> without_a_pair_of_brackets(const std::string& text) {
  std::vector<std::string> variants;
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(') {
      open.push_back(i);
    } else if (text[i] == ')') {
      variants.push_back(text);
      variants.back()[open.back()] = variants.back()[i] = ' ';
      open.pop_back();
    }
  }
  return variants;
}

void check_round_trips(const TestLanguage& language, bool needs_every_bracket) {
  const spec::Signature& signature = language.spec->signature;
  const spec::Grammar& grammar = language.spec->grammar;
  std::mt19937 random(2024);
  for (int i = 0; i < 1500; ++i) {
    const spec::Term term =
        random_term(signature, grammar.nonterminals[grammar.start].sort, random, 1 + i % 5);
    const std::string text = language.syntax->unparse(term);
    CAPTURE(text);
    REQUIRE(language.parse(text) == spec::to_text(signature, term));
    for (const std::string& variant : without_a_pair_of_brackets(needs_every_bracket ? text : "")) {
      CAPTURE(variant);
      REQUIRE(language.parse(variant) != spec::to_text(signature, term));
    }
  }
}

} // namespace

TEST_CASE("the parser agrees with a count of derivations on random grammars") {
  std::mt19937 random(1);
  std::array<int, 3> seen{};
  for (int round = 0; round < 400; ++round) {
    const PlainGrammar grammar = random_grammar(random);
    const TestLanguage language(spec_of(grammar));
    for (unsigned bits = 1; bits < 64; ++bits) {
      std::string text;
      for (unsigned rest = bits; rest > 1; rest /= 2) {
        text += "ab"[rest % 2];
      }
      const int expected = DerivationCounter(grammar, text).count("A", 0, text.size());
      const std::string result = language.parse(text);
      CAPTURE(spec_of(grammar), text, result);
      REQUIRE((result[0] == 'p' ? 1 : contains(result, "is ambiguous") ? 2 : 0) == expected);
      ++seen.at(static_cast<std::size_t>(expected));
    }
  }
  CHECK(*std::min_element(seen.begin(), seen.end()) > 300);
}

TEST_CASE("what is printed parses to the same term") {
  SECTION("with declared operators, by no bracket that could go") {
    check_round_trips(TestLanguage(operator_grammar), true);
  }
  SECTION("with operators that declare nothing") {
    check_round_trips(TestLanguage(R"imi(
syntax
  E ::= t: TEXT | add: E "+" E | not: "~" E | up: E "++" | plus: "+" E | "(" E ")"
)imi"),
                      true);
  }
  SECTION("with levels, where shift wins") {
    check_round_trips(TestLanguage(R"cf(
Var. E2 ::= Ident ;
Add. E ::= E "+" E1 ;
Mul. E1 ::= E1 "*" E1 ;
Fun. E2 ::= "\\" Ident "." E ;
If. E2 ::= "if" E "then" E Else ;
Set. E2 ::= "{" [E1] "}" ;
No. Else ::= ;
Yes. Else ::= "else" E ;
separator E1 "," ;
coercions E 2 ;
entrypoints E)cf",
                                   "test.cf"),
                      false);
  }
}

TEST_CASE("printing has the customary spaces") {
  const TestLanguage language(R"imi(
tokens
  comment "--"
syntax
  S ::= set: IDENT "=" E | loop: "while" "(" E ")" "{" S "}" | seq: S ";" S [right]
  E ::= v: IDENT | n: NUMBER | call: IDENT "(" {E ","}* ")" | "(" E ")"
      | less: E "<" E [non-assoc 1] | add: E "+" E [left 2] | neg: "-" E [priority 3]
      | at: E "[" E "]" [left 4] | field: E "." IDENT [left 4]
)imi");
  for (const char* text : {"x = x + 3; y = f(a, b)", "while (x < 3) { x = x + 2 }",
                           "x = -(a + g()) + b[1].c", "x = - -1"}) {
    CHECK(language.reprint(text) == text);
  }
  CHECK(language.reprint("x=((a)+(b))+(c+d)") == "x = a + b + (c + d)");

  const spec::Term statement = language.term("x = 1");
  const spec::Term open = spec::with_argument(statement, 1, spec::Term::variable(0));
  CHECK(language.syntax->unparse(open, std::vector<spec::Variable>{{"e"}}) == "x = e");
  CHECK(language.syntax->unparse(spec::Term::apply(spec::true_symbol)) == "true");
}
