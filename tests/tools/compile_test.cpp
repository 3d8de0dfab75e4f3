#include "tests/catch.hpp"
#include "tests/support/process.hpp"

#include <fmt/format.h>

namespace imi::testing {

TEST_CASE("imi compile makes an executable that needs neither its spec nor its program") {
  if (!is_installed("cc")) {
    WARN("skipped: there is no C compiler");
    return;
  }
  const TemporaryFolder folder;
  folder.write("it.pl0", R"({ </script> \ % _ " ??/ */ }
var n, total;
procedure down; var k;
  begin k := n; if k > 0 then begin n := k - 1; call down; total := total + k end end;
begin ? n; call down; ! total;
  ! 1 / (total - 6)
end.
)");
  const std::string place = shell_word(folder.path().string());
  const Finished built = run_shell(fmt::format("cp -r pl0 {0}/spec && cd {0} && imi compile --lang "
                                               "spec/pl0.imi it.pl0 -o it && rm -r spec it.pl0",
                                               place));
  REQUIRE(built.err.empty());
  REQUIRE(built.status == 0);

  const Finished deep = run_shell(place + "/it", "1000000");
  CHECK(deep.out == "500000500000\n0\nn = 0\ntotal = 500000500000\n");
  CHECK(deep.status == 0);
  const Finished failed = run_shell(place + "/it", "3");
  CHECK(failed.out == "6\n");
  CHECK(failed.err.starts_with("it.pl0:6:5: error: division by zero"));
  CHECK(failed.status == 1);
}

TEST_CASE("imi compile --emit c keeps the source, and a failed compiler leaves no file") {
  const TemporaryFolder folder;
  const std::string output = (folder.path() / "primes").string();
  REQUIRE(
      run_imi({"compile", "--emit", "c", "pl0/examples/primes.pl0", "-o", output + ".c"}).status ==
      0);
  CHECK(contains(read_file(output + ".c"), "int main(void)"));

  const Finished refused =
      run_shell("CC=no-such-cc imi compile pl0/examples/primes.pl0 -o " + shell_word(output));
  CHECK(refused.status == 2);
  CHECK(contains(refused.err, "cannot start the C compiler no-such-cc"));
  CHECK_FALSE(std::filesystem::exists(output));
}

} // namespace imi::testing
