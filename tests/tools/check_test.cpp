#include "tests/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/transcript.hpp"

#include <nlohmann/json.hpp>

#include <sstream>

namespace imi::testing {
namespace {

const std::string check_samples = "tests/tools/check/";

nlohmann::json check_as_json(std::vector<std::string> arguments, int status = 0) {
  arguments.insert(arguments.begin(), {"check", "--json"});
  const Finished finished = run_imi(arguments);
  INFO(finished.out << finished.err);
  REQUIRE(finished.status == status);
  return nlohmann::json::parse(finished.out);
}

/// Its law fails at one tree of size 13, and at no smaller one.
constexpr std::string_view spec_with_a_rare_fault = R"(
sorts
  T
constructors
  o : T
  n : T, T -> T
variables
  t : T
laws
  rare: (t == n(n(o, n(o, o)), n(n(o, o), n(o, o)))) = false
)";

} // namespace

TEST_CASE("The examples in the manual of the checks are true") {
  const std::filesystem::path root = IMI_SOURCE_DIR;
  const std::vector<Exchange> exchanges = read_transcript(root / "docs/checks.md");
  REQUIRE_FALSE(exchanges.empty());
  for (const Exchange& exchange : exchanges) {
    const std::string actual = replay(exchange, root / check_samples);
    INFO("$ " << exchange.command << "\n" << actual << "expected:\n" << exchange.expected);
    CHECK(fits_expected(actual, exchange.expected));
  }
}

TEST_CASE(
    "Every bundled spec is consistent and complete, and nothing in it is refuted or warned of") {
  std::size_t checked = 0;
  for (const char* folder : {"pl0", "petit", "examples"}) {
    const std::filesystem::path root = IMI_SOURCE_DIR;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root / folder)) {
      if (entry.path().extension() != ".imi" ||
          !contains("\n" + read_file(entry.path()), "\nlanguage ")) {
        continue;
      }
      INFO(entry.path());
      const nlohmann::json report = check_as_json({entry.path().string()});
      CHECK(report["consistency"]["verdict"] == "proved");
      CHECK(report["completeness"]["verdict"] == "proved");
      CHECK(report["lint"]["warnings"] == nlohmann::json::array());
      ++checked;
    }
  }
  CHECK(checked >= 8);
  CHECK(check_as_json({"petit", "--only", "termination"})["termination"]["verdict"] == "proved");
}

TEST_CASE("A witness in JSON names each step's axiom and line") {
  const nlohmann::json report = check_as_json({check_samples + "sign.imi"}, 1);
  const nlohmann::json& witness = report["consistency"]["witness"];
  CHECK(witness["term"] == "sign(0)");
  CHECK(witness["derivations"][1][0]["term"] == "-1");
  CHECK(witness["derivations"][1][0]["axiom"] == "sign.2");
  CHECK(witness["derivations"][1][0]["location"]["line"] == 7);
  CHECK(report["confluence"]["verdict"] == "refuted");
  CHECK(report["completeness"]["verdict"] == "proved");
  CHECK(report["termination"]["verdict"] == "proved");
}

TEST_CASE("What the time does not reach is unknown") {
  const nlohmann::json report = check_as_json({check_samples + "sign.imi", "--timeout", "0"});
  for (const char* question : {"consistency", "confluence", "completeness"}) {
    CHECK(report[question]["verdict"] == "unknown");
  }
}

TEST_CASE("Bad options of check are refused") {
  for (const char* shard : {"0/2", "3/2", "2", "a/b", "1/2/3"}) {
    const Finished finished = run_imi({"check", "petit", "--shard", shard});
    CHECK(finished.status == 2);
    CHECK(contains(finished.err, "--shard takes K/N"));
  }
  CHECK(run_imi({"check", "petit", "--only", "beauty"}).status == 2);
  CHECK(run_imi({"check", "petit", "--size", "1001"}).status == 3);
}

TEST_CASE("GNU parallel spreads a search, and exactly one shard finds its fault") {
  if (!is_installed("parallel")) {
    WARN("skipped: GNU parallel is not installed");
    return;
  }
  const TemporaryFolder folder;
  const Finished finished = run_shell(
      "PARALLEL_HOME=" + shell_word(folder.path().string()) +
      " parallel \"$(type -P imi)\" check --json --only laws --size 13 --jobs 1 --shard {}/3 " +
      shell_word(folder.write("rare.imi", spec_with_a_rare_fault)) + " ::: 1 2 3");
  INFO(finished.out << finished.err);
  CHECK(finished.status == 1);
  std::vector<std::string> verdicts;
  std::istringstream lines(finished.out);
  for (std::string line; std::getline(lines, line);) {
    verdicts.push_back(nlohmann::json::parse(line)["laws"]["verdict"]);
  }
  std::sort(verdicts.begin(), verdicts.end());
  CHECK(verdicts == std::vector<std::string>{"refuted", "unknown", "unknown"});
}

TEST_CASE("A long search shows its progress only on a terminal") {
  if (!is_installed("script")) {
    WARN("skipped: script is not installed");
    return;
  }
  const std::string command =
      "imi check --only laws --size 40 --timeout 1 examples/queue/queue.imi";
  const Finished on_terminal = run_shell("script -qec " + shell_word(command) + " /dev/null");
  CHECK(contains(on_terminal.out, "terms, size"));
  CHECK(run_shell(command).err.empty());
}

} // namespace imi::testing
