#include "engine/checks/confluence/plain_confluence.hpp"

#include "engine/checks/confluence/criteria.hpp"
#include "engine/checks/confluence/divergence.hpp"
#include "engine/checks/confluence/reductions.hpp"
#include "engine/checks/wording.hpp"

#include <algorithm>
#include <set>

namespace imi::engine::checks::confluence {

namespace {

using Argument = std::optional<std::string>;

/// Larger systems get only the criteria that take about linear time.
constexpr std::size_t max_rules_for_searches = 200;
constexpr std::size_t first_divergence_starts = 30;
constexpr std::size_t all_divergence_starts = 600;
constexpr std::chrono::seconds time_for_a_criterion{5};

Argument by_closedness(const Trs& trs, const Peaks& peaks, const Budget& budget) {
  if (is_weakly_orthogonal(trs, peaks)) {
    return peaks.empty() ? "the rules are orthogonal" : "the rules are weakly orthogonal";
  }
  if (is_development_closed(trs, peaks, budget)) {
    return "the critical pairs are development closed";
  }
  if (is_strongly_closed(trs, peaks, budget)) {
    return "the rules are linear, and the critical pairs strongly closed";
  }
  return std::nullopt;
}

class Prover {
public:
  Prover(const spec::Signature& signature, Budget budget)
      : signature_(signature), budget_(std::move(budget)) {}

  Argument prove(const Trs& trs, const Peaks& peaks) {
    Argument argument = by_criteria(trs, peaks);
    if (!argument && is_searchable(trs)) {
      argument = by_subsystems(trs);
    }
    if (!argument && is_searchable(trs)) {
      argument = by_added_rules(trs, peaks);
    }
    return argument;
  }

private:
  static bool is_searchable(const Trs& trs) {
    return trs.rules().size() <= max_rules_for_searches && trs.is_small();
  }

  [[nodiscard]] Budget slice() const { return budget_.share(3).at_most(time_for_a_criterion); }

  Argument by_criteria(const Trs& trs, const Peaks& peaks) {
    if (Argument argument = by_closedness(trs, peaks, slice())) {
      return argument;
    }
    if (is_convergent(trs, peaks, signature_, slice())) {
      return "the rules terminate, and the critical pairs join (Newman's lemma)";
    }
    if (!is_searchable(trs)) {
      return std::nullopt;
    }
    if (is_convergent_modulo_reversible_rules(trs, slice())) {
      return "modulo the reversible rules, the others terminate and the critical pairs join";
    }
    if (has_decreasing_labelling(trs, peaks, slice())) {
      return "a labelling of the rules makes every critical diagram decreasing";
    }
    if (has_terminating_peaks(trs, peaks, slice())) {
      return "the critical pairs join, and their steps terminate relative to the rules";
    }
    return std::nullopt;
  }

  /// Tries a system that was not tried before, and then its subsystems.
  Argument by_variant(const Trs& trs, const std::string& preface) {
    const auto is_same = [&](const std::vector<Rule>& rules) {
      return std::is_permutation(rules.begin(), rules.end(), trs.rules().begin(),
                                 trs.rules().end());
    };
    if (!is_searchable(trs) || std::any_of(failed_.begin(), failed_.end(), is_same)) {
      return std::nullopt;
    }
    const auto peaks = critical_peaks(trs, budget_);
    Argument argument = peaks ? by_criteria(trs, *peaks) : std::nullopt;
    if (peaks && !argument) {
      argument = by_subsystems(trs);
    }
    return argument && !argument->starts_with(preface) ? preface + *argument : argument;
  }

  Argument by_subsystems(const Trs& trs) {
    failed_.push_back(trs.rules());
    if (const std::vector<Trs> parts = disjoint_parts(trs); parts.size() > 1) {
      return by_parts(parts);
    }
    if (Argument argument =
            by_variant(without_redundant_rules(trs, slice()), "without redundant rules, ")) {
      return argument;
    }
    return by_variant(joining_subsystem(trs, slice()),
                      "a subsystem joins all parallel critical pairs, and in it ");
  }

  Argument by_parts(const std::vector<Trs>& parts) {
    std::set<std::string> arguments;
    for (const Trs& part : parts) {
      const Argument argument = by_variant(part, "");
      if (!argument) {
        return std::nullopt;
      }
      arguments.insert(*argument);
    }
    std::string text = "in each of " + counted(parts.size(), "part") + " that share no symbol, ";
    for (const std::string& argument : arguments) {
      text += (argument == *arguments.begin() ? "" : "; or ") + argument;
    }
    return text;
  }

  Argument by_added_rules(const Trs& trs, const Peaks& peaks) {
    const std::string preface = "with derived rules added, ";
    const Trs shortcuts = with_shortcut_rules(trs);
    Argument argument = by_variant(shortcuts, preface);
    if (!argument) {
      argument = by_variant(with_joining_rules(trs, peaks, slice()), preface);
    }
    if (!argument && is_searchable(shortcuts)) {
      argument = by_variant(with_shortcut_rules(shortcuts), preface);
    }
    return argument;
  }

  const spec::Signature& signature_;
  Budget budget_;
  std::vector<std::vector<Rule>> failed_;
};

} // namespace

/// A short search for a counter-example comes before the costly proofs, and a long one after.
Verdict decide(const spec::Spec& spec, const Budget& budget) {
  const Trs trs(spec);
  const auto peaks = critical_peaks(trs, budget);
  if (!peaks) {
    return Verdict::unknown(budget.exhausted()
                                ? "the time ran out while listing the critical pairs"
                                : "there are more than " + counted(max_peaks, "critical pair"));
  }
  if (const Argument argument = by_closedness(trs, *peaks, budget.share(4))) {
    return Verdict::proved(*argument);
  }
  DivergenceSearch search(spec, trs, *peaks);
  if (auto verdict = search.run(first_divergence_starts, budget.share(4))) {
    return *verdict;
  }
  if (const Argument argument = Prover(spec.signature, budget).prove(trs, *peaks)) {
    return Verdict::proved(*argument);
  }
  if (auto verdict = search.run(all_divergence_starts, budget)) {
    return *verdict;
  }
  return Verdict::unknown("no criterion settles the " + counted(peaks->size(), "critical pair") +
                          ", and no reducts that cannot join came from " +
                          counted(search.tried(), "term"));
}

std::optional<std::string> prove(const spec::Spec& spec, const Budget& budget) {
  const Trs trs(spec);
  const auto peaks = critical_peaks(trs, budget);
  return peaks ? Prover(spec.signature, budget).prove(trs, *peaks) : std::nullopt;
}

} // namespace imi::engine::checks::confluence
