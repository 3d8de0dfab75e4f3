#include "engine/checks/confluence/divergence.hpp"

#include "engine/checks/search/goal.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>

namespace imi::engine::checks::confluence {

namespace {

constexpr std::size_t reducts_of_a_start = 80;
constexpr std::size_t narrowed_reducts = 6;
constexpr std::size_t pairs_given_to_automata = 4;
constexpr std::size_t max_starts = 20'000;
/// So that every critical peak is tried before any term that is derived from one.
constexpr std::size_t cost_of_a_narrowing = max_term_size;

using IndexPair = std::pair<std::size_t, std::size_t>;

/// The pairs that the explored part of the graph does not join, the smallest terms first.
std::vector<IndexPair> unjoined_pairs(const Reducts& reducts) {
  std::vector<boost::dynamic_bitset<>> below(reducts.size(),
                                             boost::dynamic_bitset<>(reducts.size()));
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t i = reducts.size(); i-- > 0;) {
      const std::size_t before = below[i].count();
      below[i].set(i);
      for (const std::size_t successor : reducts.node(i).successors) {
        below[i] |= below[successor];
      }
      changed = changed || below[i].count() != before;
    }
  }
  std::vector<IndexPair> pairs;
  for (std::size_t b = 0; b < reducts.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      if (!below[a].intersects(below[b]) &&
          std::max(reducts[a].size(), reducts[b].size()) <= max_term_size) {
        pairs.emplace_back(a, b);
      }
    }
  }
  const auto size = [&](const IndexPair& pair) {
    return reducts[pair.first].size() + reducts[pair.second].size();
  };
  std::stable_sort(pairs.begin(), pairs.end(),
                   [&](const IndexPair& p, const IndexPair& q) { return size(p) < size(q); });
  return pairs;
}

Derivation derivation_to(const Reducts& reducts, std::size_t index) {
  Derivation derivation;
  for (Rewrite& step : reducts.path_to(index)) {
    derivation.push_back({std::move(step.result), std::move(step.position), step.rule});
  }
  return derivation;
}

} // namespace

DivergenceSearch::DivergenceSearch(const spec::Spec& spec, const Trs& trs, const Peaks& peaks)
    : spec_(spec), trs_(trs) {
  for (const Peak& peak : peaks) {
    add_start(peak.source, peak.is_trivial() ? cost_of_a_narrowing : 0);
  }
  for (const Rule& rule : trs.rules()) {
    add_start(rule.left, cost_of_a_narrowing);
  }
}

std::optional<Verdict> DivergenceSearch::run(std::size_t total, const Budget& budget) {
  for (; tried_ < total && !starts_.empty() && !budget.exhausted(); ++tried_) {
    const auto start = starts_.extract(starts_.begin());
    const Reducts reducts(trs_, start.mapped(), reducts_of_a_start);
    if (auto verdict = examine(reducts, budget)) {
      return verdict;
    }
    add_narrowings(reducts, cost_of_a_narrowing + 2);
  }
  return std::nullopt;
}

void DivergenceSearch::add_start(const Term& term, std::size_t cost) {
  if (term.size() > max_term_size || known_.size() >= max_starts) {
    return;
  }
  const Term start = canonical(term);
  if (known_.insert(start).second && infer_variables(spec_.signature, start)) {
    starts_.emplace(cost + start.size(), start);
  }
}

void DivergenceSearch::add_narrowings(const Reducts& reducts, std::size_t cost) {
  const Term& start = reducts[0];
  const spec::VariableId fresh = spec::variable_bound(start);
  for (std::size_t i = 0; i < std::min(reducts.size(), narrowed_reducts); ++i) {
    if (reducts[i].size() > max_term_size) {
      continue;
    }
    spec::for_each_subterm(reducts[i], [&](const Term& part) {
      for (const RuleId id : trs_.rules_for(part)) {
        if (const auto unifier = spec::unify(part, spec::shift_variables(trs_[id].left, fresh))) {
          add_start(spec::substitute(start, *unifier), cost);
        }
      }
    });
  }
  for (const Rule& rule : trs_.rules()) {
    const Term left = spec::shift_variables(rule.left, fresh);
    const Term right = spec::shift_variables(rule.right, fresh);
    spec::for_each_position(start, [&](const Term& part, const spec::Position& position) {
      if (const auto unifier = spec::unify(part, right)) {
        add_start(spec::substitute(spec::replace_at(start, position, left), *unifier), cost);
      }
    });
  }
}

std::optional<Verdict> DivergenceSearch::examine(const Reducts& reducts, const Budget& budget) {
  const std::vector<IndexPair> pairs = unjoined_pairs(reducts);
  std::vector<Term> caps(reducts.size());
  const auto cap = [&](std::size_t i) -> const Term& {
    return caps[i] ? caps[i] : caps[i] = capped(trs_, frozen(reducts[i]));
  };
  for (const auto& [a, b] : pairs) {
    if (!spec::may_unify(cap(a), cap(b))) {
      const bool are_normal = cap(a).is_ground() && cap(b).is_ground();
      return refutation(reducts, a, b,
                        are_normal ? "two normal forms"
                                   : "two reducts that differ where no rule can ever apply");
    }
  }
  std::size_t given = 0;
  for (std::size_t i = 0; i < std::min(pairs.size(), 3 * pairs_given_to_automata); ++i) {
    const auto [a, b] = pairs[i];
    if (given == pairs_given_to_automata || common_reduct(trs_, reducts[a], reducts[b])) {
      continue;
    }
    ++given;
    if (automata_separate(frozen(reducts[a]), frozen(reducts[b]), budget)) {
      return refutation(reducts, a, b, "two reducts whose own reducts tree automata keep apart");
    }
  }
  return std::nullopt;
}

bool DivergenceSearch::automata_separate(const Term& a, const Term& b, const Budget& budget) {
  for (const Term& term : {a, b}) {
    const auto [entry, is_new] = automata_.try_emplace(term);
    for (const std::size_t exact_states : {0U, 6U, 30U}) {
      if (auto automaton = is_new && !budget.exhausted()
                               ? ReductAutomaton::complete(trs_, term, exact_states)
                               : std::nullopt) {
        entry->second.push_back(std::move(*automaton));
      }
    }
  }
  for (const ReductAutomaton& first : automata_[a]) {
    for (const ReductAutomaton& second : automata_[b]) {
      if (first.is_disjoint_from(second)) {
        return true;
      }
    }
  }
  return false;
}

Verdict DivergenceSearch::refutation(const Reducts& reducts, std::size_t a, std::size_t b,
                                     const std::string& argument) const {
  Witness witness{reducts[0], {derivation_to(reducts, a), derivation_to(reducts, b)}};
  witness.variables =
      infer_variables(spec_.signature, reducts[0]).value_or(std::vector<spec::Variable>());
  return Verdict::refuted("a term has " + argument, std::move(witness));
}

} // namespace imi::engine::checks::confluence
