#include "engine/checks/confluence/reductions.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

namespace imi::engine::checks::confluence {

namespace {

void add_simulated_rule(std::vector<Rule>& rules, const Term& left, const Term& right) {
  const Rule rule = Rule::canonical(left, right);
  if (left.is_application() && left != right && spec::is_linear(left) &&
      std::find(rules.begin(), rules.end(), rule) == rules.end()) {
    rules.push_back(rule);
  }
}

/// The rules that make terms grow most come last, as they are the likeliest to spoil termination.
Trs by_growth(const Trs& trs) {
  std::vector<Rule> rules = trs.rules();
  std::stable_sort(rules.begin(), rules.end(), [](const Rule& a, const Rule& b) {
    return a.right.size() + b.left.size() < b.right.size() + a.left.size();
  });
  return Trs(std::move(rules));
}

/// Drops each rule, from the last, for which `is_dispensable(rule, the others)` holds.
template <typename Test>
Trs thinned(Trs trs, const Budget& budget, Test is_dispensable) {
  for (auto id = static_cast<RuleId>(trs.rules().size()); id-- > 0 && !budget.exhausted();) {
    if (Trs others = trs.without(id); is_dispensable(trs[id], others)) {
      trs = std::move(others);
    }
  }
  return trs;
}

} // namespace

std::vector<Trs> disjoint_parts(const Trs& trs) {
  // All literals count as one symbol, number 0.
  const auto element = [](const Term& term) -> std::size_t {
    return term.is_application() ? term.symbol() + 1 : 0;
  };
  std::vector<std::pair<std::size_t, std::size_t>> links;
  std::size_t count = 0;
  for (const Rule& rule : trs.rules()) {
    for (const Term& side : {rule.left, rule.right}) {
      spec::for_each_subterm(side, [&](const Term& term) {
        if (!term.is_variable()) {
          links.emplace_back(element(rule.left), element(term));
          count = std::max(count, element(term) + 1);
        }
      });
    }
  }
  boost::disjoint_sets_with_storage<> sets(count);
  for (const auto& [a, b] : links) {
    sets.union_set(a, b);
  }
  std::map<std::size_t, std::vector<Rule>> groups;
  for (const Rule& rule : trs.rules()) {
    groups[sets.find_set(element(rule.left))].push_back(rule);
  }
  std::vector<Trs> parts;
  parts.reserve(groups.size());
  for (auto& group : groups) {
    parts.emplace_back(std::move(group.second));
  }
  return parts;
}

Trs without_redundant_rules(const Trs& trs, const Budget& budget) {
  return thinned(by_growth(trs), budget, [](const Rule& rule, const Trs& others) {
    return static_cast<bool>(common_reduct(others, rule.left, rule.right));
  });
}

Trs with_joining_rules(const Trs& trs, const Peaks& peaks, const Budget& budget) {
  std::vector<Rule> rules = trs.rules();
  for (const Peak& peak : peaks) {
    if (const Term end = budget.exhausted() ? Term() : common_reduct(trs, peak.inner, peak.outer)) {
      for (const Term& start : {peak.inner, peak.outer}) {
        if (!trs.develops(start, end)) {
          add_simulated_rule(rules, start, end);
        }
      }
    }
  }
  return Trs(std::move(rules));
}

Trs with_shortcut_rules(const Trs& trs) {
  std::vector<Rule> rules = trs.rules();
  for (const Rule& rule : trs.rules()) {
    for (const Rewrite& step : trs.rewrites(rule.right)) {
      add_simulated_rule(rules, rule.left, step.result);
    }
  }
  return Trs(std::move(rules));
}

Trs joining_subsystem(const Trs& trs, const Budget& budget) {
  const auto peaks = trs.is_left_linear() ? parallel_critical_peaks(trs, budget) : std::nullopt;
  if (!peaks) {
    return trs;
  }
  return thinned(by_growth(trs), budget, [&](const Rule&, const Trs& others) {
    return std::all_of(peaks->begin(), peaks->end(), [&](const Peak& peak) {
      return !budget.exhausted() && common_reduct(others, peak.inner, peak.outer);
    });
  });
}

} // namespace imi::engine::checks::confluence
