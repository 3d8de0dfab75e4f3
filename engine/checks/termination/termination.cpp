#include "engine/checks/termination/termination.hpp"

#include "engine/checks/termination/evaluation/ranking.hpp"
#include "engine/checks/termination/loops/endless_run.hpp"
#include "engine/checks/termination/loops/unfolding.hpp"
#include "engine/checks/termination/prover.hpp"
#include "spec/print.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <set>

namespace imi::engine::checks {
namespace termination {
namespace {

constexpr auto time_without_deadline = std::chrono::seconds(10);
constexpr std::size_t first_unfoldings = 2'000;
constexpr std::size_t max_unfoldings = 200'000;

/// A rule may put anything for a variable that its left side lacks, that left side too.
Verdict refute_by_improper_rule(const spec::Axiom& rule) {
  spec::Substitution extras(rule.variables.size());
  std::fill(extras.begin() + spec::variable_bound(rule.left), extras.end(), rule.left);
  Verdict verdict = Verdict::refuted(
      rule.left.is_variable() ? "a rule's left side is a variable, so it applies to every term"
                              : "a rule's right side has a variable that its left side lacks, "
                                "which may stand for that left side",
      {rule.left, {{{spec::substitute(rule.right, extras)}}}, rule.variables});
  verdict.details.push_back({rule.location, "the step is by this rule"});
  return verdict;
}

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

/// `a`, `a and b`, `a, b and c`.
std::string listed(const std::vector<std::string>& items, std::string_view last_word) {
  return items.size() == 1
             ? items.front()
             : fmt::format("{} {} {}", fmt::join(items.begin(), items.end() - 1, ", "), last_word,
                           items.back());
}

class Inquiry {
public:
  Inquiry(const spec::Spec& spec, const Budget& budget)
      : spec_(spec), is_imi_(spec.format == spec::Format::imi), alphabet_(spec),
        budget_(budget.deadline == Clock::time_point::max() ? budget.at_most(time_without_deadline)
                                                            : budget) {}

  Verdict run() {
    const Budget at_first = budget_.share(10);
    if (const auto loop = first_loop(at_first)) {
      return refutation(*loop);
    }
    Budget for_proof = budget_;
    for_proof.deadline -= (budget_.deadline - Clock::now()) / 4;
    const Proof proof = prove_termination(spec_, alphabet_, for_proof);
    if (proof.open.empty()) {
      return success(proof);
    }
    std::set<spec::AxiomId> suspects;
    for (const std::vector<Rule>& pairs : proof.open) {
      for (const Rule& pair : pairs) {
        if (pair.axiom) {
          suspects.insert(*pair.axiom);
        }
      }
    }
    const auto loop = loop_among(suspects);
    return loop ? refutation(*loop) : failure(proof);
  }

private:
  [[nodiscard]] bool is_endless(spec::AxiomId axiom) const {
    return spec_.signature.symbol(spec_.axioms[axiom].left.symbol()).is_endless;
  }

  [[nodiscard]] bool counts(const Loop& loop, const Budget& budget) const {
    return !is_imi_ || engine_follows(spec_, loop, budget);
  }

  /// The loops that cost less to find than to fail at a proof. Of an endless operation's loops,
  /// only one counts: an axiom that repeats its own call where another operation could have chosen.
  std::optional<Loop> first_loop(const Budget& budget) {
    LoopSearch search(
        spec_, alphabet_, [&](spec::AxiomId axiom) { return !is_imi_ || is_endless(axiom); },
        budget);
    while (auto loop = search.next(first_unfoldings, budget)) {
      if (!is_imi_ || (is_unguarded(*loop) && counts(*loop, budget))) {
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
    LoopSearch search(spec_, alphabet_, is_suspect, budget_);
    const auto unfold = [&](std::size_t most) {
      auto loop = search.next(most, budget_);
      while (loop && !counts(*loop, budget_)) {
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
      if (loop && counts(*loop, budget_)) {
        return loop;
      }
    }
    return unfold(is_imi_ ? first_unfoldings * 10 : max_unfoldings);
  }

  [[nodiscard]] Verdict refutation(const Loop& loop) const {
    const auto text = [&](const Term& term) {
      return spec::to_brief_text(spec_.signature, term, loop.witness.variables);
    };
    const Term& again = spec::subterm_at(loop.last(), loop.recurrence);
    Verdict verdict = Verdict::refuted(
        fmt::format("a loop: `{}` leads to {}", text(loop.witness.term),
                    again == loop.witness.term ? "itself"
                                               : fmt::format("its own instance `{}`", text(again))),
        loop.witness);
    if (const auto wanted = is_imi_ ? wanting_lazy(spec_, loop) : std::nullopt) {
      const spec::Symbol& symbol = spec_.signature.symbol(wanted->first);
      verdict.details.push_back(
          {symbol.location,
           fmt::format("the call stands in argument {} of `{}`, which is evaluated "
                       "whether it is needed or not; mark that argument `lazy`",
                       wanted->second + 1, symbol.name)});
    }
    return verdict;
  }

  [[nodiscard]] std::vector<std::string> endless_operations() const {
    std::vector<std::string> names;
    for (SymbolId id = 0; id < spec_.signature.symbol_count(); ++id) {
      if (spec_.signature.symbol(id).is_endless) {
        names.push_back(fmt::format("`{}`", spec_.signature.symbol(id).name));
      }
    }
    return names;
  }

  [[nodiscard]] Verdict success(const Proof& proof) const {
    std::string argument = proof.methods.empty()
                               ? "as no call can lead back to itself"
                               : "by dependency pairs with " + listed(proof.methods, "and");
    if (std::ranges::count(proof.methods, ranking_method) > 0) {
      argument += " (which takes it that no number or test is a stuck call)";
    }
    const std::vector<std::string> endless = endless_operations();
    Verdict verdict =
        endless.empty()
            ? Verdict::proved(fmt::format(
                  "{} ends, {}", is_imi_ ? "every evaluation by the engine" : "all rewriting",
                  argument))
            : Verdict::unknown(fmt::format("an evaluation can be endless only by calling {}, "
                                           "declared endless, again and again; the rest ends, {}",
                                           listed(endless, "or"), argument));
    verdict.details = proof.steps;
    return verdict;
  }

  [[nodiscard]] Verdict failure(const Proof& proof) const {
    std::string tried =
        fmt::format("no proof for {} group{} of calls, and no loop among {} unfoldings",
                    proof.open.size(), proof.open.size() == 1 ? "" : "s", unfoldings_);
    if (proof.lacks_solver) {
      tried += fmt::format("; {}", smt::Solver::unavailable);
    } else if (budget_.exhausted()) {
      tried += "; time ran out";
    }
    Verdict verdict = Verdict::unknown(std::move(tried));
    for (const std::vector<Rule>& pairs : proof.open) {
      verdict.details.push_back(
          {alphabet_.location(pairs),
           fmt::format("left open: {}{}", alphabet_.text(pairs),
                       is_imi_ ? "; if this may go on for ever, declare the operation `[endless]`"
                               : "")});
    }
    return verdict;
  }

  const spec::Spec& spec_;
  bool is_imi_;
  Alphabet alphabet_;
  Budget budget_;
  std::size_t unfoldings_ = 0;
};

} // namespace
} // namespace termination

Verdict check_termination(const spec::Spec& spec, const Budget& budget) {
  if (!spec.improper_rules.empty()) {
    return termination::refute_by_improper_rule(spec.improper_rules.front());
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
