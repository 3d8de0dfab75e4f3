#include "spec/print.hpp"
#include "spec/rec/reader.hpp"
#include "tests/catch.hpp"

#include <fmt/format.h>
#include <fstream>
#include <random>

using namespace imi::spec;
namespace fs = std::filesystem;

namespace {

const std::string rec_naturals = R"(REC-SPEC Naturals
SORTS
  Bool Nat
CONS
  true : -> Bool
  z : -> Nat
  s : Nat -> Nat
OPNS
  plus : Nat Nat -> Nat
VARS
  M N' : Nat
RULES
)";

struct RecReading {
  Diagnostics diagnostics;
  std::unique_ptr<Spec> spec;

  explicit RecReading(const SourcePtr& source) : spec(rec::read(source, {}, diagnostics)) {}
  explicit RecReading(const std::string& text) : RecReading(decode_source("test.rec", text)) {}

  /// One `line:column: message` a line.
  [[nodiscard]] std::string messages() const {
    std::string all;
    for (const Diagnostic& diagnostic : diagnostics.all()) {
      const LineColumn at = diagnostic.location.source->position(diagnostic.location.span.begin);
      all += fmt::format("{}:{}: {}\n", at.line, at.column, diagnostic.message);
    }
    return all;
  }
};

struct RecFolder {
  fs::path path = fs::temp_directory_path() / fmt::format("imi-rec-{}", std::random_device{}());

  RecFolder() { fs::create_directories(path / "lib"); }
  RecFolder(const RecFolder&) = delete;
  RecFolder& operator=(const RecFolder&) = delete;
  ~RecFolder() { fs::remove_all(path); }

  void write(const std::string& name, const std::string& text) const {
    std::ofstream(path / name) << text;
  }
};

} // namespace

TEST_CASE("REC: rules, conditions and terms", "[rec]") {
  const RecReading reading(rec_naturals + R"(
  plus(z; N') -> N'   % a comment
  plus (s(M), N') -> s(plus(M, N')) if M ->/<- z and-if M -><- N'
  plus(s(M), N') -> z
    if M = z
    and-if N' <> z    # another
EVAL
  plus(s(z),
       z())
  true
END-SPEC)");
  REQUIRE(reading.messages().empty());
  const Spec& spec = *reading.spec;
  REQUIRE(spec.axioms.size() == 3);
  for (const std::size_t rule : {1U, 2U}) {
    const auto& conditions = spec.axioms[rule].conditions;
    REQUIRE(conditions.size() == 2);
    CHECK(conditions[0].is_test());
    CHECK(conditions[rule - 1].subject.has_head(spec.signature.builtin(Builtin::not_equal)));
    CHECK(conditions[2 - rule].subject.has_head(spec.signature.builtin(Builtin::equal)));
  }
  REQUIRE(spec.terms.size() == 2);
  CHECK(to_text(spec.signature, spec.terms[0]) == "plus(s(z), z)");
  CHECK(spec.terms[1].symbol() != true_symbol);
}

TEST_CASE("REC: a constructor with a rule is an operation", "[rec]") {
  const RecReading reading(rec_naturals + "s(s(M)) -> M\n");
  REQUIRE(reading.spec);
  const Signature& signature = reading.spec->signature;
  const Symbol& s = signature.symbol(reading.spec->axioms[0].left.symbol());
  CHECK(s.kind == SymbolKind::operation);
  CHECK(signature.sort(s.result).constructors.size() == 1);
}

TEST_CASE("REC: each faulty line gets its own located message", "[rec]") {
  CHECK(RecReading(rec_naturals + R"(pluss(z, M) -> M
plus(true, M) -> M
plus(z) -> z
plus(z, M) -> N'
M -> z
plus(z, M) -> true
plus(z, M) -> s(M
plus(z, M) -> M if M
plus(z, M) -> M(z)
plus(z, M) -> M M
)")
            .messages() == R"(13:1: unknown name `pluss`; did you mean `plus`?
14:6: argument 1 of `plus` has sort Bool, but Nat is wanted
15:1: `plus` takes 2 arguments, but is given 1
16:15: the variable `N'` does not occur in the rule's left side
17:1: a rule's left side cannot be a variable
18:15: the right side has sort Bool, but the left side has sort Nat
19:18: expected `,` or `)` before the end of the line
20:21: expected `-><-`, `->/<-`, `=` or `<>` before the end of the line
21:15: the variable `M` takes no arguments
22:17: expected the end of the line, but found `M`
)");
  CHECK(RecReading("SORTS\nNat\nCONS\nz : -> Nta\n").messages() ==
        "4:8: unknown sort `Nta`; did you mean `Nat`?\n");
  CHECK(RecReading("SORTS\nNat\nCONS\nz -> Nat\n").messages() ==
        "4:3: expected `:`, but found `-`\n");
  CHECK(RecReading("hello\n").spec == nullptr);
}

TEST_CASE("REC: overloads are told apart by their arguments", "[rec]") {
  const RecReading reading("SORTS\nA B\nCONS\na : -> A\nb : -> B\nf : A -> B\nf : B -> A\n"
                           "EVAL\nf(f(a))\n");
  REQUIRE(reading.spec);
  CHECK(reading.spec->terms[0].symbol() != reading.spec->terms[0][0].symbol());
}

TEST_CASE("REC: accents and spaces as editors save them", "[rec]") {
  const RecReading reading("SORTS\n\u3000A\nCONS\ne\u0301\u00a0: -> A\nEVAL\n\u00e9\ne\u0301\n");
  REQUIRE(reading.messages().empty());
  CHECK(reading.spec->terms[0] == reading.spec->terms[1]);
}

TEST_CASE("REC: a META block is skipped with a warning", "[rec]") {
  const RecReading reading(rec_naturals + "EVAL\nz\nMETA\nprint \"s(z)\"\nEND-META\ns(z)\n");
  REQUIRE(reading.spec);
  CHECK(reading.spec->terms.size() == 2);
  CHECK(reading.diagnostics.all().at(0).code == "meta-skipped");
  CHECK(RecReading(rec_naturals + "EVAL\nMETA\nprint").spec == nullptr);
}

TEST_CASE("REC: includes and imports", "[rec]") {
  const RecFolder folder;
  folder.write("nat.rec", "REC-SPEC Nat\nSORTS\nNat\nCONS\nz : -> Nat\nOPNS\nf : Nat -> Nat\n"
                          "VARS\nX : Nat\nRULES\nf(X) -> X\nEND-SPEC\n");
  folder.write("bool.rec", "REC-SPEC Bool : Nat\nSORTS\nBool\nOPNS\ng : Bool -> Nat\n"
                           "VARS\nX : Bool\nRULES\ng(X) -> z\nEND-SPEC\n");
  folder.write("lib/terms.rec", "f(z)\n");
  folder.write("main.rec", "REC-SPEC Main : Nat Bool\nEVAL\nz\n#include \"terms.rec\"\nz\n");
  const RecReading reading(read_source(folder.path / "main.rec"));
  REQUIRE(reading.messages().empty());
  CHECK(reading.spec->axioms.size() == 2);
  REQUIRE(reading.spec->terms.size() == 3);
  CHECK(to_text(reading.spec->signature, reading.spec->terms[1]) == "f(z)");

  folder.write("cycle.rec", "#include \"cycle.rec\"\n#include \"none.rec\"\n");
  CHECK(RecReading(read_source(folder.path / "cycle.rec")).messages() ==
        "1:11: `cycle.rec` is part of a cycle of imports\n"
        "2:11: no file `none.rec` beside this one or in lib/\n");
}

TEST_CASE("REC: a term of any depth", "[rec]") {
  constexpr std::size_t depth = 300000;
  RecReading reading(rec_naturals);
  std::string text;
  for (std::size_t i = 0; i < depth; ++i) {
    text += "s(";
  }
  text += "z" + std::string(depth, ')');
  CHECK(rec::read_term(*reading.spec, decode_source("term", text), reading.diagnostics).size() ==
        depth + 1);
  CHECK_FALSE(rec::read_term(*reading.spec, decode_source("term", "z z"), reading.diagnostics));
}

TEST_CASE("REC: the competition's files", "[rec]") {
  const fs::path folder = IMI_SOURCE_DIR "/../shared/rec";
  if (!fs::exists(folder)) {
    WARN("skipped: the competition's files are absent");
    return;
  }
  for (const auto& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == ".rec") {
      INFO(entry.path());
      CHECK(RecReading(read_source(entry.path())).messages().empty());
    }
  }
  for (const auto& entry : fs::directory_iterator(folder / "bad")) {
    INFO(entry.path());
    CHECK_FALSE(RecReading(read_source(entry.path())).messages().empty());
  }
}
