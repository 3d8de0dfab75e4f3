#pragma once

#include "engine/checks/confluence/critical_peaks.hpp"
#include "engine/checks/confluence/reachability.hpp"
#include "engine/checks/verdict.hpp"

#include <map>
#include <optional>
#include <unordered_set>

namespace imi::engine::checks::confluence {

/// Looks for a well-sorted term with two reducts that provably have no common reduct. It starts
/// from the critical peaks and the left sides, smallest first, and goes on to the terms that
/// narrowing finds from these, forward and backward.
class DivergenceSearch {
public:
  /// `trs` is the spec's own, and `peaks` are its critical peaks.
  DivergenceSearch(const spec::Spec& spec, const Trs& trs, const Peaks& peaks);

  /// Goes on from where it stopped, until it has tried `total` terms in all.
  std::optional<Verdict> run(std::size_t total, const Budget& budget);
  [[nodiscard]] std::size_t tried() const { return tried_; }

private:
  void add_start(const Term& term, std::size_t cost);
  void add_narrowings(const Reducts& reducts, std::size_t cost);
  std::optional<Verdict> examine(const Reducts& reducts, const Budget& budget);
  bool automata_separate(const Term& a, const Term& b, const Budget& budget);
  [[nodiscard]] Verdict refutation(const Reducts& reducts, std::size_t a, std::size_t b,
                                   const std::string& argument) const;

  const spec::Spec& spec_;
  const Trs& trs_;
  std::multimap<std::size_t, Term> starts_; ///< By cost.
  std::unordered_set<Term, spec::TermHash> known_;
  std::unordered_map<Term, std::vector<ReductAutomaton>, spec::TermHash> automata_;
  std::size_t tried_ = 0;
};

} // namespace imi::engine::checks::confluence
