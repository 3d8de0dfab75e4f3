#include "tests/catch.hpp"
#include "tests/support/process.hpp"

using namespace imi::testing;

TEST_CASE("the prelude passes its tests") {
  const std::string file = GENERATE("sequences.imi", "maps.imi", "sets.imi");
  const Finished finished = run_imi({"test", "tests/spec/prelude/" + file});
  INFO(finished.out << finished.err);
  CHECK(finished.status == 0);
}

TEST_CASE("the example in the notation's manual passes its tests") {
  const Finished finished =
      run_shell("awk '/^```/ { ++fences; next } fences == 1' docs/notation.md | imi test -");
  INFO(finished.out << finished.err);
  CHECK(finished.status == 0);
  CHECK(contains(finished.out, "2 passed"));
}
