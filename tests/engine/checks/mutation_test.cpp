#include "engine/checks/completeness/completeness.hpp"
#include "engine/checks/consistency/consistency.hpp"
#include "engine/checks/search/term_space.hpp"
#include "spec/print.hpp"
#include "spec/substitution.hpp"
#include "tests/catch.hpp"
#include "tests/support/specs.hpp"

#include <fmt/format.h>

using namespace imi;
using namespace imi::engine::checks;

namespace {

spec::Spec without_axiom(spec::Spec mutant, spec::AxiomId id) {
  mutant.axioms.erase(mutant.axioms.begin() + id);
  mutant.finish();
  return mutant;
}

/// The twin has the same left side and conditions, and for its right side the first value of the
/// sort that is not the axiom's own. Nothing if the sort has no other.
std::optional<spec::Spec> with_twin(spec::Spec mutant, spec::AxiomId id, TermSpace& space) {
  spec::Axiom twin = mutant.axioms[id];
  twin.name = "twin";
  for (const spec::Term& value :
       space.first_terms(mutant.signature.symbol(twin.left.symbol()).result, 2)) {
    if (value != twin.right) {
      twin.right = value;
      mutant.axioms.push_back(twin);
      mutant.finish();
      return mutant;
    }
  }
  return std::nullopt;
}

struct MutationScore {
  std::size_t mutants = 0;
  std::vector<std::string> survivors;

  void add(const std::string& name, const Verdict& verdict) {
    ++mutants;
    if (verdict.answer != Answer::refuted || !verdict.witness) {
      survivors.push_back(name + ": " + verdict.reason);
    }
  }
};

} // namespace

TEST_CASE("deleting an axiom, or adding a contradicting twin, is refuted") {
  const std::string path = GENERATE("petit/petit.imi", "pl0/pl0-paper.imi", "pl0/pl0.imi");
  const auto language = testing::load_file(path);
  const spec::Spec& original = language->spec();
  TermSpace space(original, Alphabet::constructors);
  MutationScore score;
  for (spec::AxiomId id = 0; id < original.axioms.size(); ++id) {
    const std::string& name = original.axioms[id].name;
    const spec::Spec deleted = without_axiom(original, id);
    score.add("without " + name, check_completeness(Subject(deleted), {}));
    if (const auto twinned = with_twin(original, id, space)) {
      const Subject subject(*twinned);
      score.add("twin of " + name, AgreementChecker(subject).consistency({}));
    }
  }
  INFO(fmt::format("{}: {} mutants; the survivors:\n{}", path, score.mutants,
                   fmt::join(score.survivors, "\n")));
  CHECK(score.mutants > original.axioms.size());
  CHECK(score.survivors.size() * 20 <= score.mutants);
}
