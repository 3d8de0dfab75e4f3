#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

namespace imi::testing {
namespace {

const library::Language& with_primitives() {
  static const auto language = load_text(R"(
sorts
  T
constructors
  leaf : T
  node : T, INT -> T
operations
  unknown : INT
)");
  return *language;
}

} // namespace

TEST_CASE("The built-in operations do what their table says") {
  const auto [term, expected] = GENERATE(table<std::string, std::string>({
      {"9223372036854775807 + 1", "9223372036854775808"},
      {"-7 / 2", "-3"},
      {"-7 % 2", "-1"},
      {"div(-7, 2)", "-4"},
      {"mod(-7, 2)", "1"},
      {"mod(1, 0)", "error: division by zero"},
      {"abs(-9223372036854775808)", "9223372036854775808"},
      {"nat(-1)", "error: a natural number cannot be negative"},
      {"pow(2, 100)", "1267650600228229401496703205376"},
      {"pow(0, 0)", "1"},
      {"pow(-1, pow(2, 100) + 1)", "-1"},
      {"pow(3, 100000000)", "integer_limit"},
      {"pow(2, pow(2, 100))", "integer_limit"},
      {"unknown + 1", "unknown + 1"},
      {"compare(unknown, 1)", "compare(unknown, 1)"},
      {"compare(node(leaf, 2), node(leaf, 10))", "-1"},
      {"compare(node(leaf, 2), leaf)", "1"},
      {R"("z" < "é")", "true"},
      {R"(length("意味"))", "2"},
      {R"(substring("意味論", 1, 99))", R"("味論")"},
      {R"(substring("abc", 2, -1))", R"("")"},
      {R"(index_of("意味論", "論"))", "2"},
      {R"(index_of("", ""))", "0"},
      {R"(index_of("a", "b"))", "-1"},
      {R"(upper_case("éa") ++ lower_case("Σ"))", R"("ÉAσ")"},
      {R"(character(code("意味")))", R"("意")"},
      {R"(code(""))", "error: an empty string has no first character"},
      {"character(55296)", "error: no character has this code"},
      {"string(node(leaf, -1))", R"t("node(leaf, -1)")t"},
      {R"(string(id("a b")))", R"("a b")"},
      {R"(integer("+012") + integer("-2"))", "10"},
      {R"(integer("1x"))", R"(error: "1x" is not an integer)"},
      {R"(is_integer("-"))", "false"},
  }));
  const auto engine = GENERATE(library::EngineKind::reference, library::EngineKind::native);
  CAPTURE(term, engine);
  CHECK(reduce(with_primitives(), term, engine) == expected);
}

TEST_CASE("Input is read by words and by lines") {
  engine::Settings settings;
  settings.environment.read = library::reader_of("  one two three\nlast");
  CHECK(reduce(with_primitives(),
               R"(read_word(0) ++ "|" ++ read_line(0) ++ read_line(0) ++ "|" ++ read_word(0))",
               library::EngineKind::reference, settings) == R"("one|two three\nlast|")");
}

} // namespace imi::testing
