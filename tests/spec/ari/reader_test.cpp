#include "spec/ari/reader.hpp"
#include "spec/print.hpp"
#include "tests/catch.hpp"

#include <fmt/format.h>

using namespace imi::spec;

namespace {

const std::string ari_naturals = "; a comment\n(format TRS)\n(fun |0| 0) (fun s 1) (fun + 2)\n";

std::string first_ari_error(const std::string& text) {
  Diagnostics diagnostics;
  CHECK(ari::read(decode_source("test.ari", text), diagnostics) == nullptr);
  const Diagnostic& first = diagnostics.all().at(0);
  const LineColumn at = first.location.source->position(first.location.span.begin);
  return fmt::format("{}:{}: {}", at.line, at.column, first.message);
}

} // namespace

TEST_CASE("ARI: rules and terms", "[ari]") {
  Diagnostics diagnostics;
  const auto spec = ari::read(
      decode_source("test.ari",
                    ari_naturals + "(rule (+ 0 true) true)\n(rule (+ (s x) y) (s (+ x y)))"),
      diagnostics);
  REQUIRE(spec);
  REQUIRE(spec->axioms.size() == 2);
  CHECK(spec->axioms[0].right.is_variable());
  CHECK(spec->signature.symbol(spec->axioms[0].left.symbol()).kind == SymbolKind::operation);
  CHECK(spec->signature.sort(first_declared_sort).constructors.size() == 2);

  const auto term = [&](const std::string& text) {
    return ari::read_term(*spec, decode_source("term", text), diagnostics);
  };
  CHECK(to_text(spec->signature, term("(+ (s |0|) 0)")) == "+(s(0), 0)");
  CHECK(term("+(s(0), 0)") == term("(+ (s 0) (0))"));
  CHECK_FALSE(term("(s x)"));
  CHECK_FALSE(term("0 0"));
}

TEST_CASE("ARI: rules that cannot run are kept apart", "[ari]") {
  Diagnostics diagnostics;
  const auto spec = ari::read(
      decode_source("test.ari", ari_naturals + "(rule (s x) y) (rule x (s x))"), diagnostics);
  REQUIRE(spec);
  CHECK(spec->axioms.empty());
  CHECK(spec->improper_rules.size() == 2);
  CHECK_FALSE(ari::read_term(*spec, decode_source("term", "0"), diagnostics));
}

TEST_CASE("ARI: refusals are located", "[ari]") {
  CHECK(first_ari_error("(format CTRS oriented)") ==
        "1:9: the ARI format `CTRS` is not supported; imi reads only `(format TRS)`");
  CHECK(first_ari_error("(format TRS :number 2)").starts_with("1:13: the attribute `:number`"));
  CHECK(first_ari_error(ari_naturals + "(rule (s x) x :cost 0)").starts_with("4:15: the attr"));
  CHECK(first_ari_error(ari_naturals + "(rule (s x x) x)") ==
        "4:7: `s` takes 1 argument, but is given 2");
  CHECK(first_ari_error(ari_naturals + "(rule (g x) x)").starts_with("4:8: unknown function"));
  CHECK(first_ari_error(ari_naturals + "(rule (s x") ==
        "4:11: expected a term or `)` before the end of the text");
  CHECK(first_ari_error(ari_naturals + "(fun s 2)") == "4:6: `s` is declared twice");
  CHECK(first_ari_error(ari_naturals + "(fun |g 2)").starts_with("4:6: expected a name"));
  CHECK(first_ari_error("").starts_with("1:1: expected `(format TRS)`"));
  Diagnostics diagnostics;
  CHECK_THROWS_AS(
      ari::read(decode_source("test.ari", ari_naturals + "(fun g 99999999999999999999999)"),
                diagnostics),
      Refusal);
}
