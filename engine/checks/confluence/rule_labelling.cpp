#include "engine/checks/confluence/criteria.hpp"
#include "engine/checks/smt/solver.hpp"

#include <algorithm>

// Van Oostrom's decreasing diagrams. A peak whose steps have the labels k and m is decreasing if,
// from the end of the k step, it is closed by steps below k, one step of at most m, and steps below
// k or m; and likewise from the other end. Each rule has two labels, one for each direction in the
// diagram, which shows that the system commutes with itself.
//
// For a linear system the critical peaks are enough. For a left-linear one the single steps become
// parallel steps, the peaks are the parallel critical peaks, and the parallel step that mirrors the
// inner one may touch only variables that the inner one touched (Zankl, Felgenhauer and Middeldorp;
// Shintani and Hirokawa). This covers Toyama's and Gramlich's criteria on parallel critical pairs.

namespace imi::engine::checks::confluence {

namespace {

using smt::Expr;
using Path = std::vector<Rewrite>;

constexpr std::size_t max_paths = 400;
constexpr std::size_t max_path_length = 8;
constexpr std::size_t max_joins = 12;
constexpr std::size_t max_paths_to_a_term = 8;
constexpr std::size_t max_labelled_peaks = 600;

/// The shortest derivations from a term that repeat no term, by where they end.
class Paths {
public:
  Paths(const Trs& trs, const Term& start) : paths_(1), by_end_{{start, {0}}}, ends_{start} {
    for (std::size_t next = 0; next < paths_.size() && paths_.size() < max_paths; ++next) {
      const Path path = paths_[next];
      const Term& end = path.empty() ? start : path.back().result;
      if (path.size() == max_path_length || end.size() > max_term_size) {
        continue;
      }
      for (Rewrite& step : trs.rewrites(end)) {
        const auto repeats = [&](const Rewrite& earlier) { return earlier.result == step.result; };
        if (step.result != start && std::none_of(path.begin(), path.end(), repeats)) {
          add(path, std::move(step));
        }
      }
    }
  }

  [[nodiscard]] const std::vector<Term>& ends() const { return ends_; }
  [[nodiscard]] std::vector<Path> to(const Term& end) const {
    std::vector<Path> found;
    if (const auto entry = by_end_.find(end); entry != by_end_.end()) {
      for (const std::size_t index : entry->second) {
        found.push_back(paths_[index]);
      }
    }
    return found;
  }

private:
  void add(Path path, Rewrite step) {
    std::vector<std::size_t>& known = by_end_[step.result];
    if (known.empty()) {
      ends_.push_back(step.result);
    }
    if (known.size() < max_paths_to_a_term) {
      known.push_back(paths_.size());
      path.push_back(std::move(step));
      paths_.push_back(std::move(path));
    }
  }

  std::vector<Path> paths_;
  std::unordered_map<Term, std::vector<std::size_t>, spec::TermHash> by_end_;
  std::vector<Term> ends_;
};

struct Join {
  std::vector<Path> from_inner;
  std::vector<Path> from_outer;

  [[nodiscard]] std::size_t length() const { return from_inner[0].size() + from_outer[0].size(); }
};

std::vector<Join> shortest_joins(const Trs& trs, const Peak& peak) {
  const Paths inner(trs, peak.inner);
  const Paths outer(trs, peak.outer);
  std::vector<Join> joins;
  for (const Term& end : inner.ends()) {
    if (std::vector<Path> paths = outer.to(end); !paths.empty()) {
      joins.push_back({inner.to(end), std::move(paths)});
    }
  }
  std::stable_sort(joins.begin(), joins.end(),
                   [](const Join& a, const Join& b) { return a.length() < b.length(); });
  joins.resize(std::min(joins.size(), max_joins));
  return joins;
}

enum class Steps : std::uint8_t { single, parallel };

class Labelling {
public:
  Labelling(smt::Solver& solver, std::size_t rule_count, Steps steps)
      : solver_(solver), steps_(steps) {
    for (std::size_t rule = 0; rule < rule_count; ++rule) {
      downward_.push_back(solver.fresh_integer());
      across_.push_back(solver.fresh_integer());
    }
  }

  void require_decreasing(const Peak& peak, const std::vector<Join>& joins) {
    solver_.require(decreasing(peak, joins, downward_, across_));
    solver_.require(decreasing(peak, joins, across_, downward_));
  }

private:
  using Labels = std::vector<Expr>;

  /// One of the two derivations that close a peak.
  struct Side {
    const Labels& labels;
    const Labels& behind;   ///< Of the peak's step that this side goes on from.
    const Labels& opposite; ///< Of the peak's step that it mirrors.
    const Peak* confined_by;
  };

  Expr decreasing(const Peak& peak, const std::vector<Join>& joins, const Labels& inner_labels,
                  const Labels& outer_labels) {
    Labels inner;
    for (const Redex& redex : peak.inner_redexes) {
      inner.push_back(inner_labels[redex.rule]);
    }
    const Labels outer{outer_labels[peak.outer_rule]};
    const Peak* confining = steps_ == Steps::parallel ? &peak : nullptr;
    std::vector<Expr> options;
    options.reserve(joins.size());
    for (const Join& join : joins) {
      options.push_back(
          solver_.all({closes(join.from_inner, {outer_labels, inner, outer, nullptr}),
                       closes(join.from_outer, {inner_labels, outer, inner, confining})}));
    }
    return solver_.any(options);
  }

  /// Tries each stretch of each path as the mirroring step.
  Expr closes(const std::vector<Path>& paths, const Side& side) {
    std::vector<Expr> options;
    for (const Path& path : paths) {
      options.push_back(fits(path, 0, 0, side));
      for (std::size_t begin = 0; begin < path.size(); ++begin) {
        for (std::size_t end = begin; end < path.size() && may_mirror(path, begin, end, side);) {
          options.push_back(fits(path, begin, ++end, side));
        }
      }
    }
    return solver_.any(options);
  }

  /// Whether step `next` can be taken together with those from `begin`.
  [[nodiscard]] bool may_mirror(const Path& path, std::size_t begin, std::size_t next,
                                const Side& side) const {
    for (std::size_t i = begin; i < next; ++i) {
      if (steps_ == Steps::single || are_nested(path[i].position, path[next].position)) {
        return false;
      }
    }
    if (side.confined_by == nullptr) {
      return true;
    }
    const Peak& peak = *side.confined_by;
    const auto is_in_a_redex = [&](spec::VariableId variable) {
      return std::any_of(peak.inner_redexes.begin(), peak.inner_redexes.end(), [&](const Redex& r) {
        return spec::occurs_in(variable, spec::subterm_at(peak.source, r.position));
      });
    };
    const auto touched =
        spec::variables_of(spec::subterm_at(path[next].result, path[next].position));
    return std::all_of(touched.begin(), touched.end(), is_in_a_redex);
  }

  Expr fits(const Path& path, std::size_t begin, std::size_t end, const Side& side) {
    std::vector<Expr> demands;
    for (std::size_t i = 0; i < path.size(); ++i) {
      const Expr label = side.labels[path[i].rule];
      const bool mirrors = i >= begin && i < end;
      std::vector<Expr> bounds;
      for (const Expr bound : mirrors ? Labels() : side.behind) {
        bounds.push_back(solver_.less(label, bound));
      }
      for (const Expr bound : i < begin ? Labels() : side.opposite) {
        bounds.push_back(mirrors ? solver_.less_equal(label, bound) : solver_.less(label, bound));
      }
      demands.push_back(solver_.any(bounds));
    }
    return solver_.all(demands);
  }

  smt::Solver& solver_;
  Steps steps_;
  Labels downward_;
  Labels across_;
};

bool can_be_labelled(const Trs& trs, const Peaks& peaks, Steps steps, const Budget& budget) {
  if (peaks.size() > max_labelled_peaks) {
    return false;
  }
  std::vector<std::vector<Join>> joins;
  for (const Peak& peak : peaks) {
    joins.push_back(shortest_joins(trs, peak));
    if (joins.back().empty() || budget.exhausted()) {
      return false;
    }
  }
  const auto solver = smt::Solver::create();
  if (!solver) {
    return false;
  }
  Labelling labelling(*solver, trs.rules().size(), steps);
  for (std::size_t i = 0; i < peaks.size() && !budget.exhausted(); ++i) {
    labelling.require_decreasing(peaks[i], joins[i]);
  }
  return solver->check(budget.deadline, [&] { return budget.exhausted(); }) ==
         smt::Satisfiability::satisfiable;
}

} // namespace

bool has_decreasing_labelling(const Trs& trs, const Peaks& peaks, const Budget& budget) {
  if (trs.is_linear() && can_be_labelled(trs, peaks, Steps::single, budget)) {
    return true;
  }
  const auto parallel = trs.is_left_linear() ? parallel_critical_peaks(trs, budget) : std::nullopt;
  return parallel && can_be_labelled(trs, *parallel, Steps::parallel, budget);
}

} // namespace imi::engine::checks::confluence
