#include "tests/catch.hpp"
#include "tests/support/process.hpp"

using namespace imi::testing;

TEST_CASE("the prelude passes its tests") {
  const std::string file = GENERATE("sequences.imi", "maps.imi", "sets.imi");
  const Finished finished = run_imi({"test", "tests/spec/prelude/" + file});
  INFO(finished.out << finished.err);
  CHECK(finished.status == 0);
}
