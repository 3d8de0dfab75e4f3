#include "engine/compiler/ir_text.hpp"
#include "engine/specialiser/patterns.hpp"
#include "engine/specialiser/specialiser.hpp"
#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

namespace imi::testing {
namespace {

std::string specialised_listing(const std::string& program, const engine::Limits& limits) {
  const auto language = load_file("pl0/pl0.imi");
  const auto compilation = engine::compile_specialised(
      language->spec(), engine::Counting::off,
      library::run_call(*language, program_of(*language, program)), limits);
  if (!compilation) {
    return "out of budget";
  }
  engine::prepare_for_back_end(*compilation);
  return engine::ir::to_text(compilation->program, compilation->signature());
}

/// Opens the slots of a list with so many holes and numbers, and counts the holes.
std::size_t holes_after_opening(std::size_t holes, std::size_t numbers,
                                std::size_t steps_to_make = 0) {
  const auto language = load_text("sorts\n  L\nconstructors\n  nil : L\n  cons : INT, L -> L\n");
  engine::Compilation compilation(language->spec(), engine::Staying::declared,
                                  engine::Counting::off);
  const auto symbol = [&](std::string_view name) {
    return compilation.signature().symbols_named(name).back();
  };
  engine::ValueStore store(compilation.pool);
  const engine::Limits limits;
  engine::Budget budget(100, limits);
  engine::Patterns patterns(compilation.representation, store, budget);

  using engine::ir::Operand;
  engine::Value list = Operand::constant(compilation.representation.nullary(symbol("nil")));
  for (std::size_t i = 0; i < holes + numbers; ++i) {
    const engine::Value element =
        i < numbers ? Operand::constant(engine::small_word(7)) : engine::Value();
    list = store.object(compilation.representation.header(symbol("cons")), {element, list});
  }
  return patterns.count_holes(patterns.open_slots({list}, steps_to_make)[0]);
}

} // namespace

TEST_CASE("the specialiser leaves no state in loops and recursions") {
  const std::string program = R"(
    var i, total;
    procedure add(n); var mine; begin mine := n; if n > 0 then call add(n - 1); total := total + mine end;
    while i < 1000 do begin i := i + 1; call add(i) end.)";
  const std::string listing = specialised_listing(program, {});
  INFO(listing);
  CHECK(listing.find("primitive <") != std::string::npos);
  CHECK(listing.find("allocate") == std::string::npos);
  CHECK(listing.find("load") == std::string::npos);
  CHECK(specialised_listing(program, {.memory_bytes = 400}) == "out of budget");
}

TEST_CASE("a field that has changed in many places, and in most, is opened in all") {
  CHECK(holes_after_opening(8, 8) == 16);
  CHECK(holes_after_opening(7, 1) == 7);
  CHECK(holes_after_opening(8, 9) == 8);
}

TEST_CASE("a costly version opens a field at its first change, unless it has too many places") {
  CHECK(holes_after_opening(1, 60, 1'000'000) == 61);
  CHECK(holes_after_opening(0, 60, 1'000'000) == 0);
  CHECK(holes_after_opening(1, 10, 100'000) == 1);
  CHECK(holes_after_opening(1, 60, 200'000) == 1);
}

} // namespace imi::testing
