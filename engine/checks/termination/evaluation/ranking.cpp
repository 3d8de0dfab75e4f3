#include "engine/checks/termination/evaluation/ranking.hpp"

#include "engine/checks/termination/evaluation/numeric_call.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace imi::engine::checks::termination {
namespace {

using smt::Expr;
using smt::Satisfiability;

/// The rank of one operation's calls: `offset + Σ factor · measure`.
struct Rank {
  std::vector<Measure> measures;
  std::vector<Expr> unknowns; ///< The factors, then the offset.
  std::vector<Expr> guess;    ///< Their values, as numerals.
};

/// One side of a pair: its measures, then 1 to go with the offset.
struct Side {
  const Rank* rank;
  std::vector<Expr> values;
};

struct Transition {
  Side before;
  Side after;
  Expr facts;
  Expr claims_decrease;
  Expr claims_bound;
};

/// Guesses ranks that fit the examples seen so far, and has the solver either confirm the guess or
/// give another example. There are finitely many guesses, and each example rules out one or more.
class RankSearch {
public:
  RankSearch(const Problem& problem, const Vocabulary& vocabulary, smt::Solver& solver,
             const Budget& budget)
      : problem_(problem), vocabulary_(vocabulary), solver_(solver), budget_(budget) {}

  std::optional<Simplification> run() {
    constexpr int max_guesses = 100;
    if (!declare_ranks()) {
      return std::nullopt;
    }
    declare_transitions();
    for (int round = 0; round < max_guesses && guess(); ++round) {
      const Satisfiability refuted = find_counterexample();
      if (refuted == Satisfiability::unsatisfiable) {
        return conclude();
      }
      if (refuted == Satisfiability::unknown) {
        break;
      }
    }
    return std::nullopt;
  }

private:
  /// False if there is nothing to count.
  bool declare_ranks() {
    constexpr std::int64_t largest_offset = 8;
    bool has_measures = false;
    for (const Rule& pair : problem_.pairs) {
      std::vector<Measure>& known = ranks_[pair.left.symbol()].measures;
      for (const Measure& measure : pair.call->is_suspended
                                        ? std::vector<Measure>{}
                                        : measures_in(vocabulary_.signature(), pair.call->caller)) {
        has_measures = true;
        if (std::ranges::find(known, measure) == known.end()) {
          known.push_back(measure);
        }
      }
    }
    for (auto& [symbol, rank] : ranks_) {
      for (std::size_t index = 0; index <= rank.measures.size(); ++index) {
        const std::int64_t largest = index < rank.measures.size() ? 1 : largest_offset;
        rank.unknowns.push_back(solver_.fresh_integer());
        lessons_.push_back(solver_.less_equal(solver_.number(-largest), rank.unknowns.back()));
        lessons_.push_back(solver_.less_equal(rank.unknowns.back(), solver_.number(largest)));
      }
    }
    return has_measures;
  }

  void declare_transitions() {
    std::vector<Expr> decreases;
    std::vector<Expr> bounds;
    for (const Rule& pair : problem_.pairs) {
      NumericCall numbers(vocabulary_.signature(), *pair.call, solver_);
      const auto side = [&](const Term& shape, const Term& term) {
        Side result{&ranks_.at(shape.symbol()), {}};
        for (const Measure& measure : result.rank->measures) {
          result.values.push_back(numbers.measure(term, measure));
        }
        result.values.push_back(solver_.number(1));
        return result;
      };
      decreases.push_back(solver_.fresh_boolean());
      bounds.push_back(solver_.fresh_boolean());
      transitions_.push_back({side(pair.left, pair.call->caller),
                              side(pair.right, pair.call->callee), numbers.facts(),
                              decreases.back(), bounds.back()});
      lower_floor_below(*pair.call);
    }
    lessons_.push_back(solver_.any(decreases));
    lessons_.push_back(solver_.any(bounds));
  }

  /// Any bound will do, so one far below the guards' literals spares searching for it.
  void lower_floor_below(const Call& call) {
    constexpr std::int64_t margin = 1 << 20;
    for (const spec::Condition& guard : call.guards) {
      spec::for_each_subterm(guard.subject, [&](const Term& part) {
        if (part.kind() == spec::TermKind::integer) {
          const spec::Integer& value = part.integer_value();
          floor_ = std::min(floor_, value * (-margin * value.sign()));
        }
      });
    }
  }

  Expr rank_of(const std::vector<Expr>& factors, const std::vector<Expr>& values) {
    Expr sum = solver_.number(0);
    for (std::size_t index = 0; index < factors.size(); ++index) {
      sum = solver_.add(sum, solver_.multiply(factors[index], values[index]));
    }
    return sum;
  }

  Expr keeps_claims(Expr before, Expr after, Expr decreases, Expr is_bounded) {
    return solver_.all({solver_.less_equal(after, before),
                        solver_.implies(decreases, solver_.less(after, before)),
                        solver_.implies(is_bounded, solver_.less(solver_.number(floor_), before))});
  }

  Satisfiability solve(Expr formula) {
    solver_.clear();
    solver_.require(formula);
    return solver_.check(budget_.deadline, [&] { return budget_.exhausted(); });
  }

  std::vector<Expr> in_model(std::vector<Expr> numbers) {
    for (Expr& number : numbers) {
      number = solver_.number(solver_.value(number));
    }
    return numbers;
  }

  bool guess() {
    if (solve(solver_.all(lessons_)) != Satisfiability::satisfiable) {
      return false;
    }
    for (auto& [symbol, rank] : ranks_) {
      rank.guess = in_model(rank.unknowns);
    }
    decreasing_.clear();
    bounded_.clear();
    for (const Transition& transition : transitions_) {
      decreasing_.push_back(solver_.holds(transition.claims_decrease));
      bounded_.push_back(solver_.holds(transition.claims_bound));
    }
    return true;
  }

  Satisfiability find_counterexample() {
    for (std::size_t index = 0; index < transitions_.size(); ++index) {
      const auto& [before, after, facts, claims_decrease, claims_bound] = transitions_[index];
      const Expr kept = keeps_claims(
          rank_of(before.rank->guess, before.values), rank_of(after.rank->guess, after.values),
          solver_.truth(decreasing_[index]), solver_.truth(bounded_[index]));
      const Satisfiability found = solve(solver_.all({facts, solver_.negation(kept)}));
      if (found == Satisfiability::satisfiable) {
        lessons_.push_back(keeps_claims(rank_of(before.rank->unknowns, in_model(before.values)),
                                        rank_of(after.rank->unknowns, in_model(after.values)),
                                        claims_decrease, claims_bound));
      }
      if (found != Satisfiability::unsatisfiable) {
        return found;
      }
    }
    return Satisfiability::unsatisfiable;
  }

  /// `x2 - x1.3`, where `x1.3` is the third argument of the first argument.
  std::string text_of(const Rank& rank) {
    std::string text;
    for (std::size_t index = 0; index < rank.measures.size(); ++index) {
      if (rank.guess[index] != solver_.number(0)) {
        const bool is_added = rank.guess[index] == solver_.number(1);
        text += text.empty() ? (is_added ? "x" : "-x") : (is_added ? " + x" : " - x");
        for (const auto& [symbol, argument] : rank.measures[index]) {
          text += fmt::format("{}{}", text.back() == 'x' ? "" : ".", argument + 1);
        }
      }
    }
    return text.empty() ? "a constant" : text;
  }

  Simplification conclude() {
    std::vector<std::string> ranks;
    for (const auto& [symbol, rank] : ranks_) {
      ranks.push_back(fmt::format("{} for {}", text_of(rank), vocabulary_.name(symbol)));
    }
    Simplification step{{}, std::string(ranking_method), {}, {}};
    step.argument = fmt::format("counting down to a bound, by {}", fmt::join(ranks, ", "));
    const auto within = [](const std::vector<bool>& some, const std::vector<bool>& all) {
      return std::ranges::equal(some, all, std::less_equal<>());
    };
    const bool decrease_suffices = within(decreasing_, bounded_);
    if (decrease_suffices || !within(bounded_, decreasing_)) {
      step.rest.push_back(
          problem_.with_pairs(split_off(problem_.pairs, decreasing_, step.settled)));
    }
    if (!decrease_suffices) {
      step.rest.push_back(problem_.with_pairs(split_off(problem_.pairs, bounded_, step.settled)));
    }
    return step;
  }

  const Problem& problem_;
  const Vocabulary& vocabulary_;
  smt::Solver& solver_;
  const Budget& budget_;
  std::map<SymbolId, Rank> ranks_;
  std::vector<Transition> transitions_;
  spec::Integer floor_ = -(1 << 20);
  std::vector<Expr> lessons_; ///< What every guess must satisfy.
  std::vector<bool> decreasing_;
  std::vector<bool> bounded_;
};

} // namespace

std::optional<Simplification> ranking_function(const Problem& problem, const Vocabulary& vocabulary,
                                               smt::Solver& solver, const Budget& budget) {
  return RankSearch(problem, vocabulary, solver, budget).run();
}

} // namespace imi::engine::checks::termination
