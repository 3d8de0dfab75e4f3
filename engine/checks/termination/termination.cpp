#include "engine/checks/termination/termination.hpp"

#include "engine/checks/termination/evidence.hpp"
#include "engine/checks/termination/loops/endless_run.hpp"
#include "engine/checks/termination/loops/unfolding.hpp"
#include "engine/checks/termination/prover.hpp"

#include <algorithm>
#include <set>

namespace imi::engine::checks {
namespace termination {
namespace {

constexpr auto time_without_deadline = std::chrono::seconds(10);
constexpr std::size_t first_unfoldings = 2'000;
constexpr std::size_t max_unfoldings = 200'000;
constexpr Clock::duration time_to_free_max_unfoldings = std::chrono::seconds(1);

/// Terms that share nodes may be far larger than their text; the size is checked first.
bool is_too_large(const spec::Axiom& axiom) {
  constexpr std::size_t max_axiom_size = 100'000;
  const auto exceeds = [](const Term& term) {
    return term.size() > max_axiom_size || !spec::traverse(term, [](const spec::Visit& visit) {
             return visit.depth < max_axiom_depth ? spec::Next::descend : spec::Next::stop;
           });
  };
  return exceeds(axiom.left) || exceeds(axiom.right) ||
         std::ranges::any_of(axiom.conditions, [&](const spec::Condition& condition) {
           return exceeds(condition.pattern) || exceeds(condition.subject);
         });
}

/// A quick look for a loop, then a proof, then a long look at what the proof left open.
class Inquiry {
public:
  Inquiry(const spec::Spec& spec, const Budget& budget)
      : spec_(spec), is_imi_(spec.format == spec::Format::imi), vocabulary_(spec),
        budget_(budget.deadline == Clock::time_point::max() ? budget.at_most(time_without_deadline)
                                                            : budget) {}

  Verdict run() {
    const Budget at_first = budget_.share(10);
    if (const auto loop = first_loop(at_first)) {
      return verdict_of_loop(spec_, *loop);
    }
    Budget for_proof = budget_;
    for_proof.deadline -= (budget_.deadline - Clock::now()) / 4;
    const Proof proof = prove_termination(spec_, vocabulary_, for_proof);
    if (proof.open.empty()) {
      return verdict_of_proof(spec_, proof);
    }
    std::set<spec::AxiomId> suspects;
    for (const std::vector<Rule>& pairs : proof.open) {
      for (const Rule& pair : pairs) {
        if (pair.axiom) {
          suspects.insert(*pair.axiom);
        }
      }
    }
    // Freeing the unfoldings takes up to half as long as making them.
    budget_.deadline -=
        std::min((budget_.deadline - Clock::now()) / 3, time_to_free_max_unfoldings);
    const auto loop = loop_among(suspects);
    return loop ? verdict_of_loop(spec_, *loop)
                : verdict_of_failure(spec_, vocabulary_, proof, unfoldings_, budget_);
  }

private:
  [[nodiscard]] bool is_endless(spec::AxiomId axiom) const {
    return spec_.signature.symbol(spec_.axioms[axiom].left.symbol()).is_endless;
  }

  [[nodiscard]] bool is_real(const Loop& loop, const Budget& budget) const {
    return !is_imi_ || engine_follows(spec_, loop, budget);
  }

  /// The loops that cost less to find than to fail at a proof. Of an endless operation's loops,
  /// only one counts: an axiom that repeats its own call where another operation could have chosen.
  std::optional<Loop> first_loop(const Budget& budget) {
    LoopSearch search(
        spec_, vocabulary_, [&](spec::AxiomId axiom) { return !is_imi_ || is_endless(axiom); },
        budget);
    while (auto loop = search.next(first_unfoldings, budget)) {
      if (!is_imi_ || (is_unguarded(*loop) && is_real(*loop, budget))) {
        return loop;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_unguarded(const Loop& loop) const {
    const auto wanted = wanting_lazy(spec_, loop);
    return wanted && loop.witness.derivations[0].size() == 1 &&
           spec_.signature.symbol(wanted->first).kind == spec::SymbolKind::operation &&
           !spec_.signature.symbol(wanted->first).is_endless;
  }

  std::optional<Loop> loop_among(const std::set<spec::AxiomId>& suspects) {
    const auto is_suspect = [&](spec::AxiomId id) {
      return suspects.contains(id) && !is_endless(id);
    };
    LoopSearch search(spec_, vocabulary_, is_suspect, budget_);
    const auto unfold = [&](std::size_t most) {
      auto loop = search.next(most, budget_);
      while (loop && !is_real(*loop, budget_)) {
        loop = search.next(most, budget_);
      }
      unfoldings_ = search.unfoldings();
      return loop;
    };
    if (auto loop = unfold(first_unfoldings)) {
      return loop;
    }
    for (const spec::AxiomId axiom : suspects) {
      const bool is_worth_running = spec_.format != spec::Format::ari && is_suspect(axiom);
      auto loop = is_worth_running ? find_recurring_call(spec_, axiom, budget_) : std::nullopt;
      if (loop && is_real(*loop, budget_)) {
        return loop;
      }
    }
    return unfold(is_imi_ ? first_unfoldings * 10 : max_unfoldings);
  }

  const spec::Spec& spec_;
  bool is_imi_;
  Vocabulary vocabulary_;
  Budget budget_;
  std::size_t unfoldings_ = 0;
};

} // namespace
} // namespace termination

Verdict check_termination(const spec::Spec& spec, const Budget& budget) {
  if (!spec.improper_rules.empty()) {
    return termination::verdict_of_improper_rule(spec.improper_rules.front());
  }
  const auto large = std::ranges::find_if(spec.axioms, termination::is_too_large);
  if (large != spec.axioms.end()) {
    Verdict verdict = Verdict::unknown("an axiom is too large or too deeply nested to examine");
    verdict.details.push_back({large->location, "this one"});
    return verdict;
  }
  return termination::Inquiry(spec, budget).run();
}

} // namespace imi::engine::checks
