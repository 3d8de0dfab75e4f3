#include "engine/checks/consistency/clash_search.hpp"

#include "spec/print.hpp"

#include <algorithm>
#include <unordered_set>

namespace imi::engine::checks {

using spec::Term;

namespace {

/// How many reducts of a term have all their steps followed. The engine finishes each reduct.
constexpr std::size_t breadth_at_an_overlap = 1;
constexpr std::size_t breadth_everywhere = 24;
/// Each of many reducts is run, so a run that never ends must be cheap.
constexpr std::uint64_t max_steps_everywhere = 100;
constexpr std::size_t max_reducts_of_a_term = 200;
constexpr std::size_t max_searched_overlaps = 2'000;
constexpr std::size_t width_of_a_result = 60;

class OrderExplorer {
public:
  OrderExplorer(Evaluator& evaluator, Difference wanted) : evaluator_(evaluator), wanted_(wanted) {}

  std::optional<Witness> witness;

  Trial explore(const Term& term, std::size_t breadth) {
    reducts_ = {{{term}}};
    std::unordered_set<Term, spec::TermHash> seen{term};
    for (std::size_t next = 0; next < std::min(reducts_.size(), breadth); ++next) {
      auto steps = evaluator_.steps(reducts_[next].arrival.result);
      is_decided_ = is_decided_ && steps;
      for (Step& step : std::move(steps).value_or(std::vector<Step>())) {
        if (reducts_.size() < max_reducts_of_a_term && seen.insert(step.result).second) {
          reducts_.push_back({std::move(step), next});
          if (clashes_with_earlier()) {
            return Trial::failed;
          }
        }
      }
    }
    return is_decided_ ? Trial::passed : Trial::undecided;
  }

private:
  struct Reduct {
    Step arrival;
    std::size_t parent = 0;
    Term result{};
  };

  bool clashes_with_earlier() {
    const std::size_t last = reducts_.size() - 1;
    const Term result = reducts_[last].result = evaluator_.result_of(reducts_[last].arrival.result);
    is_decided_ = is_decided_ && result;
    for (std::size_t i = 1; result && i < last; ++i) {
      if (reducts_[i].result && evaluator_.differ(reducts_[i].result, result, wanted_)) {
        return make_witness(i, last);
      }
    }
    return false;
  }

  /// The runs are taken again step by step, and count only if they still differ.
  bool make_witness(std::size_t a, std::size_t b) {
    const std::optional<Derivation> first = derivation_through(a);
    const std::optional<Derivation> second = derivation_through(b);
    if (first && second &&
        evaluator_.differ(first->back().result, second->back().result, wanted_)) {
      witness = {reducts_[0].arrival.result, {*first, *second}};
    }
    is_decided_ = false;
    return witness.has_value();
  }

  std::optional<Derivation> derivation_through(std::size_t index) {
    std::optional<Derivation> derivation = evaluator_.derive(reducts_[index].arrival.result);
    for (; derivation && index != 0; index = reducts_[index].parent) {
      derivation->insert(derivation->begin(), reducts_[index].arrival);
    }
    return derivation;
  }

  Evaluator& evaluator_;
  Difference wanted_;
  std::vector<Reduct> reducts_;
  bool is_decided_ = true;
};

} // namespace

std::optional<Verdict> ClashSearch::among(const std::vector<Term>& calls, Search search,
                                          std::size_t breadth, const Budget& budget,
                                          SearchResult& result) {
  for (const Term& call : calls) {
    search.goals.push_back(Goal::instances_of(subject_.signature, call));
  }
  const auto term_of = [&](const Instance& instance) {
    return spec::substitute(calls[instance.goal], instance.values);
  };
  search.test = [&](const Instance& instance, Evaluator& evaluator) {
    return OrderExplorer(evaluator, wanted_).explore(term_of(instance), breadth);
  };
  result = calls.empty() ? SearchResult() : run_search(subject_, search, budget);
  if (!result.failure) {
    return std::nullopt;
  }
  Evaluator evaluator(subject_, Budget(), search.max_steps);
  OrderExplorer explorer(evaluator, wanted_);
  explorer.explore(term_of(*result.failure), breadth);
  if (!explorer.witness) {
    return std::nullopt;
  }
  const auto show = [&](const Term& term) {
    return spec::to_brief_text(subject_.signature, term, {}, width_of_a_result);
  };
  const Witness& witness = *explorer.witness;
  return Verdict::refuted(show(witness.term) + " gives both " +
                              show(witness.derivations[0].back().result) + " and " +
                              show(witness.derivations[1].back().result),
                          witness);
}

std::optional<Verdict> ClashSearch::at_overlaps(const OverlapAnalysis& analysis,
                                                const Budget& budget) {
  std::vector<Term> sources;
  std::vector<Term> suspects;
  for (const Overlap& overlap : analysis.overlaps) {
    if (overlap.resolution == Resolution::open && sources.size() < max_searched_overlaps) {
      sources.push_back(overlap.source);
      if (overlap.suspect && overlap.suspect != overlap.source) {
        suspects.push_back(overlap.suspect);
      }
    }
  }
  Search search{"searching the overlaps", {}, {}};
  search.work = default_search_work / 2;
  if (auto verdict = among(sources, search, breadth_at_an_overlap, budget, at_overlaps_)) {
    return verdict;
  }
  search.work = default_search_work / 10;
  SearchResult ignored;
  return among(suspects, search, breadth_at_an_overlap, budget, ignored);
}

std::optional<Verdict> ClashSearch::everywhere(const Budget& budget) {
  std::vector<Term> calls;
  for (spec::SymbolId id = 0; id < subject_.signature.symbol_count(); ++id) {
    if (!subject_.spec.axioms_of(id).empty()) {
      calls.push_back(most_general_call(subject_.signature, id));
    }
  }
  Search search{"following every order", {}, {}, Alphabet::constructors_and_operations};
  search.max_steps = max_steps_everywhere;
  return among(calls, search, breadth_everywhere, budget, everywhere_);
}

std::string ClashSearch::extent() const {
  std::string text = everywhere_.extent("term");
  if (at_overlaps_.listed + at_overlaps_.drawn > 0) {
    text += "; nor, at the overlaps, among " + at_overlaps_.extent("term");
  }
  return text;
}

} // namespace imi::engine::checks
