#include "engine/checks/termination/graph.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace imi::engine::checks::termination {
namespace {

/// The graph of more pairs is estimated by their root symbols alone.
constexpr std::size_t max_graph_pairs = 2000;

/// The number of each vertex's component.
std::vector<std::size_t> strong_components(const Successors& successors) {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS> graph(successors.size());
  for (std::size_t from = 0; from < successors.size(); ++from) {
    for (const std::size_t to : successors[from]) {
      boost::add_edge(from, to, graph);
    }
  }
  std::vector<std::size_t> component(successors.size());
  boost::strong_components(graph, component.data());
  return component;
}

/// Groups the pairs by `component_of(index)`, leaving out those for which it gives nothing.
template <typename ComponentOf>
std::vector<Problem> group_pairs(const Problem& problem, ComponentOf component_of) {
  std::vector<Problem> groups;
  std::unordered_map<std::size_t, std::size_t> group_of;
  for (std::size_t index = 0; index < problem.pairs.size(); ++index) {
    if (const std::optional<std::size_t> component = component_of(index)) {
      const auto [entry, is_new] = group_of.try_emplace(*component, groups.size());
      if (is_new) {
        groups.push_back(problem.with_pairs({}));
      }
      groups[entry->second].pairs.push_back(problem.pairs[index]);
    }
  }
  return groups;
}

std::vector<Problem> components_by_symbol(const Problem& problem) {
  Successors callees;
  std::unordered_map<SymbolId, std::size_t> vertices;
  for (const Rule& pair : problem.pairs) {
    const auto from = vertices.try_emplace(pair.left.symbol(), vertices.size()).first->second;
    const auto to = vertices.try_emplace(pair.right.symbol(), vertices.size()).first->second;
    callees.resize(vertices.size());
    callees[from].push_back(to);
  }
  const auto component = strong_components(callees);
  return group_pairs(problem, [&](std::size_t index) {
    const std::size_t from = component[vertices[problem.pairs[index].left.symbol()]];
    const std::size_t to = component[vertices[problem.pairs[index].right.symbol()]];
    return from == to ? std::optional(from) : std::nullopt;
  });
}

/// A pair's sides as far as rewriting, forward from the right and back from the left, keeps them.
struct CappedPair {
  Term right;
  Term left;
  VariableId variable_bound = 0;
  bool has_linear_left = false;
};

bool may_follow(const Problem& problem, const Rule& first, const CappedPair& capped_first,
                const Rule& next, const CappedPair& capped_next) {
  if (clash(capped_first.right, next.left) || clash(first.right, capped_next.left)) {
    return false;
  }
  if (problem.strategy != Strategy::innermost && capped_next.has_linear_left) {
    return true;
  }
  const Term left = spec::shift_variables(next.left, capped_first.variable_bound);
  const auto unifier = spec::unify(capped_first.right, left);
  if (!unifier) {
    return false;
  }
  // A unifier can be exponentially large; leaving an edge in is always safe.
  const auto admits = [&](const Term& term) {
    const Term instance = spec::substitute(term, *unifier);
    return instance.size() > max_axiom_depth || problem.admits(instance);
  };
  return admits(first.left) && admits(left);
}

} // namespace

std::optional<Successors> dependency_graph(const Problem& problem, const Budget& budget) {
  const std::vector<Rule>& pairs = problem.pairs;
  if (pairs.size() > max_graph_pairs) {
    return std::nullopt;
  }
  const RuleSet backward = problem.rules->reversed();
  std::vector<CappedPair> capped;
  for (const Rule& pair : pairs) {
    VariableId fresh = pair.variable_bound();
    Term right = problem.rules->cap_below(pair.right, problem.variables(), fresh);
    capped.push_back({std::move(right), backward.cap_below(pair.left, Variables::any_terms), fresh,
                      spec::is_linear(pair.left)});
    if (budget.exhausted()) {
      return std::nullopt;
    }
  }
  Successors successors(pairs.size());
  for (std::size_t from = 0; from < pairs.size(); ++from) {
    for (std::size_t to = 0; to < pairs.size(); ++to) {
      if (may_follow(problem, pairs[from], capped[from], pairs[to], capped[to])) {
        successors[from].push_back(to);
      }
    }
    if (budget.exhausted()) {
      return std::nullopt;
    }
  }
  return successors;
}

std::vector<Problem> cyclic_components(const Problem& problem, const Budget& budget) {
  std::vector<Problem> all;
  for (Problem& coarse : components_by_symbol(problem)) {
    const auto successors = dependency_graph(coarse, budget);
    if (!successors) {
      all.push_back(std::move(coarse));
      continue;
    }
    const auto component = strong_components(*successors);
    std::vector<Problem> fine = group_pairs(coarse, [&](std::size_t from) {
      const auto stays = [&](std::size_t to) { return component[to] == component[from]; };
      return std::ranges::any_of((*successors)[from], stays) ? std::optional(component[from])
                                                             : std::nullopt;
    });
    std::ranges::move(fine, std::back_inserter(all));
  }
  return all;
}

} // namespace imi::engine::checks::termination
