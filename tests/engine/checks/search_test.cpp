#include "engine/checks/search/search.hpp"
#include "spec/print.hpp"
#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

#include <mutex>
#include <set>

using namespace imi;
using namespace imi::engine::checks;

namespace {

struct TreeSearch {
  std::unique_ptr<library::Language> language =
      testing::load_text("sorts\n  T\nconstructors\n  leaf : T\n  node : T, T -> T\n"
                         "operations\n  f : T -> T\n");
  Subject subject{language->spec()};
  spec::SymbolId f = subject.signature.symbols_named("f").front();
  Goal trees = Goal::instances_of(subject.signature, most_general_call(subject.signature, f));

  [[nodiscard]] std::string text(const spec::Term& term) const {
    return spec::to_text(subject.signature, term);
  }

  SearchResult find(const std::function<bool(const spec::Term&)>& fails, const Budget& budget,
                    std::size_t work = 30'000) {
    const Test test = [&](const Instance& instance, Evaluator&) {
      return fails(instance.values[0]) ? Trial::failed : Trial::passed;
    };
    return run_search(subject, {"", {trees}, test, Alphabet::constructors, work}, budget);
  }
};

std::size_t left_depth(const spec::Term& tree) {
  return tree.arguments().empty() ? 0 : 1 + left_depth(tree[0]);
}

} // namespace

TEST_CASE_METHOD(TreeSearch, "each term of a size has one number") {
  TermSpace space(language->spec(), Alphabet::constructors);
  const TermSpace::TupleId tuple = space.add_tuple(trees.unknowns);
  REQUIRE(space.count(tuple, 13) == 132);
  std::set<std::string> different;
  for (int index = 0; index < 132; ++index) {
    const spec::Term tree = space.at(tuple, 13, index).front();
    CHECK(tree.size() == 13);
    different.insert(text(tree));
  }
  CHECK(different.size() == 132);
  CHECK(space.count(tuple, 101).to_string() == "1978261657756160653623774456"); // Catalan's 50th.
}

TEST_CASE_METHOD(TreeSearch, "a failure beyond the listed sizes is drawn at random, and shrunk") {
  const auto is_deep = [](const spec::Term& tree) { return left_depth(tree) >= 5; };
  const SearchResult result = find(is_deep, {.seed = 7, .size = 8});
  CHECK(result.drawn > 0);
  CHECK(result.complete_size == 8);
  CHECK(text(result.failure.value_or(Instance()).values.at(0)) ==
        "node(node(node(node(node(leaf, leaf), leaf), leaf), leaf), leaf)");
}

TEST_CASE_METHOD(TreeSearch, "the shards of a search list each term once") {
  std::multiset<std::string> seen;
  for (std::size_t index = 0; index < 3; ++index) {
    const auto note = [&](const spec::Term& tree) { return seen.insert(text(tree)) == seen.end(); };
    find(note, {.size = 12, .shard = {index, 3}}, 0);
  }
  CHECK(seen.size() == 1 + 1 + 2 + 5 + 14 + 42);
  CHECK(std::set(seen.begin(), seen.end()).size() == seen.size());
}

TEST_CASE_METHOD(TreeSearch, "the number of jobs does not change a search's result", "[threads]") {
  const auto is_rare = [](const spec::Term& tree) {
    return tree.size() > 17 && left_depth(tree) == 3 && left_depth(tree[1]) == 4;
  };
  const SearchResult alone = find(is_rare, {.size = 22, .jobs = 1});
  const SearchResult together = find(is_rare, {.size = 22, .jobs = 4});
  REQUIRE(alone.listed > 2'000);
  CHECK(alone.listed == together.listed);
  CHECK(text(alone.failure.value_or(Instance()).values.at(0)) ==
        text(together.failure.value_or(Instance()).values.at(0)));
}

TEST_CASE_METHOD(TreeSearch, "a search that is cancelled claims nothing") {
  const std::atomic<bool> cancelled = true;
  const SearchResult result =
      find([](const spec::Term&) { return false; }, {.cancelled = &cancelled});
  CHECK(result.extent("term") == "0 terms (all up to size 0); the time ran out");
}
