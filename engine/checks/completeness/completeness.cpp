#include "engine/checks/completeness/completeness.hpp"

#include "engine/checks/completeness/coverage.hpp"
#include "engine/checks/search/search.hpp"
#include "engine/checks/wording.hpp"
#include "spec/print.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Term;

namespace {

constexpr std::size_t max_gaps_of_an_operation = 64;
constexpr std::size_t max_gaps = 2'000;
constexpr std::size_t max_listed_gaps = 8;

/// The call is stuck if the rewriter leaves it as it is, and can take no single step either.
Trial try_call(const Term& call, Evaluator& evaluator) {
  const auto steps = evaluator.steps(call);
  if (!steps) {
    return Trial::undecided;
  }
  return steps->empty() && evaluator.result_of(call) == call ? Trial::failed : Trial::passed;
}

/// A stuck instance of one of the calls, or null.
Term find_stuck_call(const Subject& subject, const std::vector<Term>& calls, const Budget& budget,
                     SearchResult& result) {
  const auto term_of = [&](const Instance& instance) {
    return spec::substitute(calls[instance.goal], instance.values);
  };
  Search search{"searching for a missing case", {}, [&](const Instance& i, Evaluator& evaluator) {
                  return try_call(term_of(i), evaluator);
                }};
  for (const Term& call : calls) {
    search.goals.push_back(Goal::instances_of(subject.signature, call));
  }
  result = run_search(subject, search, budget);
  return result.failure ? term_of(*result.failure) : Term();
}

std::vector<spec::Note> describe_gaps(const Subject& subject, const std::vector<Gap>& gaps) {
  std::vector<spec::Note> notes;
  for (std::size_t i = 0; i < std::min(gaps.size(), max_listed_gaps); ++i) {
    const Term& call = gaps[i].call;
    const std::vector<spec::Variable> blanks(spec::variable_bound(call), {"_"});
    notes.push_back({subject.signature.symbol(call.symbol()).location,
                     (gaps[i].has_no_axiom ? "no axiom matches " : "the axioms may not cover ") +
                         spec::to_brief_text(subject.signature, call, blanks)});
  }
  return notes;
}

Verdict search_gaps(const Subject& subject, std::vector<Gap> gaps, const Budget& budget) {
  std::vector<Term> calls;
  std::vector<Term> suspects;
  for (const Gap& gap : gaps) {
    calls.push_back(gap.call);
    if (gap.suspect && gap.suspect != gap.call) {
      suspects.push_back(gap.suspect);
    }
  }
  SearchResult result;
  Term stuck = find_stuck_call(subject, calls, budget, result);
  if (SearchResult ignored; !stuck && !suspects.empty()) {
    stuck = find_stuck_call(subject, suspects, budget, ignored);
  }
  if (!stuck) {
    Verdict verdict = Verdict::unknown("no missing case among " + result.extent("term"));
    verdict.details = describe_gaps(subject, gaps);
    return verdict;
  }
  // Of the other gaps, only those are shown that are sure to be real.
  std::erase_if(gaps, [](const Gap& gap) { return !gap.has_no_axiom; });
  Verdict verdict = Verdict::refuted(
      "no axiom applies to " + spec::to_brief_text(subject.signature, stuck), {stuck});
  verdict.details = describe_gaps(subject, gaps);
  if (std::none_of(gaps.begin(), gaps.end(),
                   [&](const Gap& gap) { return gap.call.has_head(stuck.symbol()); })) {
    const spec::Symbol& operation = subject.signature.symbol(stuck.symbol());
    verdict.details.insert(verdict.details.begin(),
                           {operation.location, operation.name + " is declared here"});
  }
  return verdict;
}

} // namespace

Verdict check_completeness(const Subject& subject, const Budget& budget) {
  Coverage coverage(subject);
  std::vector<Gap> gaps;
  std::vector<spec::Note> left_out;
  std::size_t covered = 0;
  for (spec::SymbolId id = 0; id < subject.signature.symbol_count() && gaps.size() < max_gaps;
       ++id) {
    const spec::Symbol& symbol = subject.signature.symbol(id);
    if (symbol.kind != spec::SymbolKind::operation || symbol.builtin != spec::Builtin::none) {
      continue;
    }
    if (symbol.is_partial) {
      left_out.push_back({symbol.location, symbol.name + " is declared partial"});
      continue;
    }
    const auto found = coverage.gaps(most_general_call(subject.signature, id),
                                     subject.spec.axioms_of(id), max_gaps_of_an_operation, budget);
    if (!found) {
      return Verdict::unknown("the time ran out at the cases of " + symbol.name);
    }
    gaps.insert(gaps.end(), found->begin(), found->end());
    ++covered;
  }
  if (!gaps.empty()) {
    return search_gaps(subject, std::move(gaps), budget);
  }
  Verdict verdict =
      Verdict::proved("the axioms cover every case of " + counted(covered, "operation"));
  if (coverage.solved_cases() > 0) {
    verdict.reason += "; Z3 settled the conditions of " + counted(coverage.solved_cases(), "case");
  }
  if (!left_out.empty()) {
    verdict.reason += "; " + grouped(left_out.size()) + " declared partial";
  }
  verdict.proof = std::move(left_out);
  return verdict;
}

} // namespace imi::engine::checks
