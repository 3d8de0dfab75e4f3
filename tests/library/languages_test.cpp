#include "tests/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/specs.hpp"

using namespace imi;
using namespace imi::testing;
namespace fs = std::filesystem;

namespace {

const fs::path source_root = IMI_SOURCE_DIR;

/// Loads the paper's PL/0 as if one passage of one of its files had been edited.
std::unique_ptr<library::Language> edited_pl0(const std::string& file, const std::string& passage,
                                              const std::string& replacement,
                                              spec::Diagnostics& diagnostics) {
  spec::LoadOptions options;
  options.read = [&](const fs::path& path) {
    std::string text = read_file(path);
    if (path.filename() == file) {
      REQUIRE(contains(text, passage));
      text.replace(text.find(passage), passage.size(), replacement);
    }
    return spec::decode_source(path.string(), text);
  };
  return library::Language::load(spec::read_source(source_root / "pl0/pl0-paper.imi"), diagnostics,
                                 options);
}

std::string printed_by(const library::Language& language, const std::string& program,
                       library::EngineKind engine, const std::string& input = "") {
  std::string printed;
  engine::Settings settings;
  settings.environment.write = [&](std::string_view text) { printed += text; };
  settings.environment.read = library::reader_of(input);
  const engine::Outcome outcome =
      library::run_program(language, program_of(language, program), settings, {.kind = engine});
  CHECK(outcome.stop == engine::Stop::normal_form);
  return printed;
}

} // namespace

TEST_CASE("changing one axiom gives PL/0 dynamic scope") {
  const auto engine = GENERATE(library::EngineKind::reference, library::EngineKind::native);
  const std::string program = "var x, seen;"
                              "procedure look; seen := x;"
                              "procedure hide; var x; begin x := 2; call look end;"
                              "begin x := 1; call hide end.";
  spec::Diagnostics diagnostics;
  const auto dynamic = edited_pl0("domain.imi", "= COMPOSITION(state-state0, LINK_D(level))",
                                  "= state-state0", diagnostics);
  REQUIRE(dynamic);
  CHECK(printed_by(*load_file("pl0/pl0-paper.imi"), program, engine) == "x = 1\nseen = 1\n");
  CHECK(printed_by(*dynamic, program, engine) == "x = 1\nseen = 2\n");
}

TEST_CASE("each slip of the PL/0 paper is pointed at") {
  struct Slip {
    std::string file, mended, printed;
    std::string line_at_fault, message;
  };
  const std::vector<Slip> slips{
      {"domain.imi", "STATE-STATE, ID -> STATE-ATTR", "STATE-STATE, ID -> STATE-STATE",
       "RETRIEVE_D(", "STATE-ATTR"},
      {"domain.imi", "APPLY_STATE_ATTR(RETRIEVE_D(", "APPLY_STATE(RETRIEVE_D(", "RETRIEVE_D(",
       "STATE-ATTR"},
      {"domain.imi", "APPLY_STATE_D(state-state-state0,", "APPLY_STATE_D(state-state0,",
       "APPLY_STATE_D(", "STATE-STATE-STATE"},
      {"equations.imi", "p220(x0, x1)", "p230(x0, x1)", "p230(x0, x1)", "p230"},
      {"equations.imi", "M_STATEMENT(x3),", "M_STATEMENT(x3)", "M_PROC_DCL_PART(x2)", ","},
      {"equations.imi", "MAKE_ATTR_VAR_D(", "MAKE_ATTR_VAR(", "MAKE_ATTR_VAR(M_EXPRESSION",
       "STATE-INT"},
  };
  for (const Slip& slip : slips) {
    INFO(slip.printed);
    spec::Diagnostics diagnostics;
    CHECK_FALSE(edited_pl0(slip.file, slip.mended, slip.printed, diagnostics));
    REQUIRE(diagnostics.has_errors());
    const spec::Diagnostic& first = diagnostics.all().front();
    INFO(spec::render(first));
    const auto& [source, span] = first.location;
    CHECK(contains(source->line(source->position(span.begin).line), slip.line_at_fault));
    CHECK(contains(first.message, slip.message));
  }
}

TEST_CASE("the example programs compute what they say") {
  struct Example {
    std::string spec, program, printed, input{};
  };
  const std::vector<Example> examples{
      {"pl0/pl0.imi", "pl0/examples/primes.pl0",
       "2\n3\n5\n7\n11\n13\n17\n19\n23\n29\n31\n37\n41\n43\n47\nn = 50\ncount = 15\n"},
      {"pl0/pl0-paper.imi", "pl0/examples/gcd.pl0", "a = 21\nb = 0\n"},
      {"pl0/pl0.imi", "pl0/examples/factorial.pl0",
       "51090942171709440000\nn = 21\nresult = 51090942171709440000\n", "21"},
      {"pl0/pl0-goto.imi", "pl0/examples/goto.pl0", "a = 5\nb = 12\nc = 13\n"},
      {"pl0/pl0-exceptions.imi", "pl0/examples/exceptions.pl0",
       "10\nbalance = 10\nwithdrawals = 3\n"},
      {"petit/petit.imi", "petit/examples/multiply.petit", "a = 3\nb = 4\nproduct = 12\n"},
      {"petit/petit.imi", "petit/examples/subtract.petit",
       "a = 7\nb = 3\ndifference = 4\nnext = 5\n"},
      {"petit/petit.imi", "petit/examples/factorial.petit",
       "n = 6\nfactorial = 720\ni = 6\nstep = 120\n"},
      {"examples/simple/simple-agreement.imi", "examples/simple/triangle.simple",
       "n = 10\nsum = 55\nlarge = true\n"},
      {"examples/arith/arith.imi", "examples/arith/sample.arith", "60\n"},
  };
  for (const Example& example : examples) {
    INFO(example.program);
    const auto language = load_file(example.spec);
    const std::string program = read_file(source_root / example.program);
    for (const auto engine : {library::EngineKind::reference, library::EngineKind::native}) {
      CHECK(printed_by(*language, program, engine, example.input) == example.printed);
    }
  }
}

TEST_CASE("a run-time error is placed at the phrase at fault") {
  struct Fault {
    std::string spec, before, phrase, after;
  };
  const std::vector<Fault> faults{
      {"pl0/pl0.imi", "var a; a := 1 + ", "b", "."},
      {"pl0/pl0.imi", "var a; a := 1 + ", "2 / a", "."},
      {"pl0/pl0.imi", "var a; begin read ", "a", " end."},
      {"pl0/pl0.imi", "procedure p(a, b); ; ", "call p(1)", "."},
      {"pl0/pl0.imi", "procedure p(a, ", "a", "); ; call p(1, 2)."},
      {"pl0/pl0-goto.imi", "begin ; ", "goto nowhere", " end."},
      {"examples/simple/simple.imi", "x = 1; y = ", "x + true", ""},
      {"examples/fun/fun.imi", "let f = fun (x : int) -> x in ", "f true", ""},
  };
  for (const Fault& fault : faults) {
    const auto language = load_file(fault.spec);
    const std::string text = fault.before + fault.phrase + fault.after;
    INFO(text);
    for (const auto engine : {library::EngineKind::reference, library::EngineKind::native}) {
      const engine::Outcome outcome =
          library::run_program(*language, program_of(*language, text), {}, {.kind = engine});
      CHECK(outcome.stop == engine::Stop::error);
      CHECK(outcome.place.begin == fault.before.size());
      CHECK(outcome.place.end == fault.before.size() + fault.phrase.size());
    }
  }
}

TEST_CASE("Petit's spec fits in 60 lines") {
  const std::string text = read_file(source_root / "petit/petit.imi");
  CHECK(std::count(text.begin(), text.end(), '\n') <= 60);
}
