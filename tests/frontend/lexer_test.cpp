#include "tests/catch.hpp"
#include "tests/frontend/language.hpp"

using namespace imi::testing;

namespace {

std::string class_spec(const std::string& pattern) {
  return "tokens\n  T : STRING = /" + pattern + "/\nsyntax\n  S ::= s: T\n";
}

bool matches(const std::string& pattern, const std::string& text) {
  return TestLanguage(class_spec(pattern)).parse(text).starts_with("s(");
}

const std::string words = R"imi(
tokens
  comment "//"
  comment "{" "}"
  comment "(*" "*)"   [nested]
  comment "rem"
  keywords any-case
syntax
  S ::= s: W*
  W ::= w: IDENT | t: TEXT | begin: "begin" | less: "<" | most: "<=" | open: "(" | bar: "{|"
)imi";

} // namespace

TEST_CASE("regular expressions") {
  CHECK(matches("a(b|cd)*e?", "abcdb"));
  CHECK_FALSE(matches("a(b|cd)*e?", "abc"));
  CHECK(matches(R"(\d{2,3}-\w{2}x{1,})", "123-é_xxx"));
  CHECK_FALSE(matches(R"(\d{2,3})", "1234"));
  CHECK_FALSE(matches(R"(\d{2,3})", "1"));
  CHECK(matches(R"(\p{Lu}\p{L}*)", "Ω状態"));
  CHECK_FALSE(matches(R"(\p{Lu}\p{L}*)", "ω"));
  CHECK(matches(R"(<[^\s>]+\s[\D]>)", "<a-b c>"));
  CHECK(matches(R"([+-]\x41\u00e9\u{1F600}.)", "-Aé😀?"));
  CHECK(matches("(a*)*b", "aaab"));
}

TEST_CASE("a pattern with exponentially many subsets still matches") {
  std::string text;
  for (std::uint32_t state = 1; text.size() < 15'000; state = state * 1'664'525 + 1'013'904'223) {
    text += (state >> 20U) % 2 == 0 ? 'a' : 'b';
  }
  CHECK(matches("[ab]*a[ab]{16}", text + "a" + repeat("b", 16)));
}

TEST_CASE("a bad regular expression is an error at its class") {
  for (const char* pattern :
       {"(a", "a)", "[z-a]", "+", "a*", "a{3,2}", "a+?", R"(\p{Foo})", R"(\q)"}) {
    CAPTURE(pattern);
    CHECK(contains(load_error(class_spec(pattern)), "bad regular expression for T"));
  }
  CHECK(load_error(class_spec("(a{1000}){1000}")).starts_with("limit 2:"));
  CHECK(load_error(class_spec(repeat("(", 300) + "a" + repeat(")", 300))).starts_with("limit 2:"));
}

TEST_CASE("the longest match wins, and then a literal") {
  const TestLanguage language(words);
  CHECK(language.reprint("BeGiN beginning<=<") == "begin beginning <= <");
  CHECK(language.parse("Name") == "s(cons(w('Name), nil))");
  CHECK(language.parse(R"("a\n\"\u{e9}")") == R"(s(cons(t("a\n\"é"), nil)))");
}

TEST_CASE("comments") {
  const TestLanguage language(words);
  CHECK(language.reprint("a // b\nc { d { } e (* (* *) f *) g") == "a c e g");
  CHECK(language.reprint("remark REM a\nb {| c") == "remark b {| c");
  CHECK(language.reprint("a { \xE9\xFF } b // \x81") == "a b");
  CHECK(language.parse("a\n (* (* *) b") == "2:2: this comment is never closed: \"*)\" is missing");
}

TEST_CASE("characters as people save them") {
  const TestLanguage language(words);
  CHECK(language.reprint("a\u00A0b\u3000c") == "a b c");
  CHECK(language.term("cafe\u0301") == language.term("caf\u00E9"));
  CHECK(contains(language.parse("a （"), "U+FF08"));
  CHECK(language.parse("\"ab\xE9\"").starts_with("1:4: "));
  CHECK(contains(language.parse("a \"bc"), "never closed"));
}

TEST_CASE("a line end can be a literal") {
  const TestLanguage language("syntax\n  S ::= s: {IDENT \"\\n\"}+\n");
  CHECK(language.parse("a \n b") == "s(cons('a, cons('b, nil)))");
  CHECK(language.reprint("a \n b") == "a\nb");
}

TEST_CASE("an integer token must be a numeral") {
  const TestLanguage language("tokens\n  N : NAT = /-?[0-9a-f]+/\nsyntax\n  S ::= s: N\n");
  CHECK(language.parse("123456789012345678901234567890") == "s(123456789012345678901234567890)");
  CHECK(language.parse(" 1f") == "1:2: this N is not a decimal numeral");
  CHECK(language.parse("-1") == "1:1: this N is not a decimal numeral of a NAT");
}

TEST_CASE("tokens have kinds and spans") {
  imi::spec::Diagnostics diagnostics;
  const auto tokens = TestLanguage(words).syntax->tokenize(text_at("ab {c} <="), diagnostics);
  REQUIRE(tokens.size() == 2);
  CHECK(tokens[0].kind == "IDENT");
  CHECK(tokens[1].kind == "\"<=\"");
  CHECK(tokens[1].span == imi::spec::Span{7, 9});
}
