#include "engine/checks/termination/size_change.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <set>

namespace imi::engine::checks::termination {
namespace {

enum class Change : std::uint8_t { unknown, same, smaller };

/// How each argument of a call relates to each argument of its caller.
struct ChangeGraph {
  SymbolId from = 0;
  SymbolId to = 0;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<Change> changes{};

  [[nodiscard]] Change at(std::size_t row, std::size_t column) const {
    return changes[row * columns + column];
  }
  auto operator<=>(const ChangeGraph&) const = default; // NOLINT(modernize-use-nullptr): misread
};

std::vector<ChangeGraph> change_graphs(const Problem& problem) {
  std::vector<ChangeGraph> graphs;
  for (const Rule& pair : problem.pairs) {
    ChangeGraph graph{pair.left.symbol(), pair.right.symbol(), pair.left.arguments().size(),
                      pair.right.arguments().size()};
    for (const Term& before : pair.left.arguments()) {
      for (const Term& after : pair.right.arguments()) {
        graph.changes.push_back(before == after              ? Change::same
                                : has_subterm(before, after) ? Change::smaller
                                                             : Change::unknown);
      }
    }
    graphs.push_back(std::move(graph));
  }
  return graphs;
}

ChangeGraph compose(const ChangeGraph& first, const ChangeGraph& second) {
  ChangeGraph both{first.from, second.to, first.rows, second.columns,
                   std::vector<Change>(first.rows * second.columns)};
  for (std::size_t row = 0; row < first.rows; ++row) {
    for (std::size_t via = 0; via < first.columns; ++via) {
      for (std::size_t column = 0; first.at(row, via) != Change::unknown && column < both.columns;
           ++column) {
        if (second.at(via, column) != Change::unknown) {
          Change& change = both.changes[row * both.columns + column];
          change = std::max({change, first.at(row, via), second.at(via, column)});
        }
      }
    }
  }
  return both;
}

bool may_repeat_for_ever(const ChangeGraph& graph) {
  if (graph.from != graph.to || compose(graph, graph) != graph) {
    return false;
  }
  for (std::size_t argument = 0; argument < graph.rows; ++argument) {
    if (graph.at(argument, argument) == Change::smaller) {
      return false;
    }
  }
  return true;
}

using Projection = std::map<SymbolId, std::size_t>;

/// Backtracks over the symbols in breadth-first order, so that each choice is tested at once.
class ProjectionSearch {
public:
  explicit ProjectionSearch(const std::vector<ChangeGraph>& graphs) : graphs_(graphs) {
    for (const ChangeGraph& graph : graphs) {
      touching_[graph.from].push_back(&graph);
      touching_[graph.to].push_back(&graph);
    }
    std::set<SymbolId> seen{graphs.front().from};
    symbols_.emplace_back(graphs.front().from, graphs.front().rows);
    for (std::size_t next = 0; next < symbols_.size(); ++next) {
      for (const ChangeGraph* graph : touching_[symbols_[next].first]) {
        if (seen.insert(graph->to).second) {
          symbols_.emplace_back(graph->to, graph->columns);
        }
      }
    }
  }

  std::optional<Projection> find() {
    constexpr std::size_t max_choices = 100'000;
    std::size_t level = 0;
    for (std::size_t tried = 0; tried < max_choices; ++tried) {
      const auto [symbol, arity] = symbols_[level];
      const auto [entry, is_new] = projection_.try_emplace(symbol, 0);
      entry->second += is_new ? 0 : 1;
      if (entry->second >= arity) {
        projection_.erase(entry);
        if (level-- == 0) {
          break;
        }
      } else if (!fits(symbol)) {
        continue;
      } else if (level + 1 < symbols_.size()) {
        ++level;
      } else if (shrinks_somewhere()) {
        return projection_;
      }
    }
    return std::nullopt;
  }

private:
  [[nodiscard]] std::optional<Change> change(const ChangeGraph& graph) const {
    const auto from = projection_.find(graph.from);
    const auto to = projection_.find(graph.to);
    if (from == projection_.end() || to == projection_.end()) {
      return std::nullopt;
    }
    return graph.at(from->second, to->second);
  }

  [[nodiscard]] bool fits(SymbolId symbol) const {
    return std::ranges::none_of(touching_.at(symbol), [&](const ChangeGraph* graph) {
      return change(*graph) == Change::unknown;
    });
  }

  [[nodiscard]] bool shrinks_somewhere() const {
    return projection_.size() == touching_.size() &&
           std::ranges::any_of(
               graphs_, [&](const ChangeGraph& graph) { return change(graph) == Change::smaller; });
  }

  const std::vector<ChangeGraph>& graphs_;
  std::map<SymbolId, std::vector<const ChangeGraph*>> touching_;
  std::vector<std::pair<SymbolId, std::size_t>> symbols_; ///< Each with its arity.
  Projection projection_;
};

} // namespace

std::optional<Simplification> subterm_criterion(const Problem& problem,
                                                const Vocabulary& vocabulary) {
  const std::vector<ChangeGraph> graphs = change_graphs(problem);
  const auto projection = ProjectionSearch(graphs).find();
  if (!projection) {
    return std::nullopt;
  }
  std::vector<bool> shrinks;
  shrinks.reserve(graphs.size());
  for (const ChangeGraph& graph : graphs) {
    shrinks.push_back(graph.at(projection->at(graph.from), projection->at(graph.to)) ==
                      Change::smaller);
  }
  std::vector<std::string> arguments;
  for (const auto& [symbol, index] : *projection) {
    arguments.push_back(fmt::format("argument {} of {}", index + 1, vocabulary.name(symbol)));
  }
  Simplification step{{}, std::string(subterm_method), {}, {}};
  step.argument = fmt::format("a proper subterm is passed in {}", fmt::join(arguments, ", "));
  step.rest.push_back(problem.with_pairs(split_off(problem.pairs, shrinks, step.settled)));
  return step;
}

std::optional<Simplification> size_change(const Problem& problem) {
  constexpr std::size_t max_work = 5'000'000;
  const std::vector<ChangeGraph> graphs = change_graphs(problem);
  const std::set<ChangeGraph> calls(graphs.begin(), graphs.end());
  std::set<ChangeGraph> paths = calls;
  std::vector<ChangeGraph> pending(calls.begin(), calls.end());
  std::size_t work = 0;
  while (!pending.empty()) {
    const ChangeGraph path = std::move(pending.back());
    pending.pop_back();
    if (may_repeat_for_ever(path)) {
      return std::nullopt;
    }
    for (auto call = calls.lower_bound({path.to}); call != calls.end() && call->from == path.to;
         ++call) {
      constexpr std::size_t overhead = 50;
      work += overhead + path.changes.size() * call->columns;
      if (work > max_work) {
        return std::nullopt;
      }
      if (const auto [longer, is_new] = paths.insert(compose(path, *call)); is_new) {
        pending.push_back(*longer);
      }
    }
  }
  return Simplification{{},
                        "size change",
                        problem.pairs,
                        "every cycle of these calls passes on a proper subterm of some argument"};
}

} // namespace imi::engine::checks::termination
