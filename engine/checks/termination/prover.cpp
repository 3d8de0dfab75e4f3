#include "engine/checks/termination/prover.hpp"

#include "engine/checks/termination/by_value.hpp"
#include "engine/checks/termination/graph.hpp"
#include "engine/checks/termination/innermost.hpp"
#include "engine/checks/termination/ranking.hpp"
#include "engine/checks/termination/reduction_pair.hpp"
#include "engine/checks/termination/refinement.hpp"
#include "engine/checks/termination/size_change.hpp"
#include "engine/checks/termination/uncurrying.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace imi::engine::checks::termination {
namespace {

constexpr std::string_view linear = "linear interpretations";
constexpr std::string_view maxima = "interpretations with maxima";

constexpr OrderShape rule_removal{
    .name = "rule removal", .largest_coefficient = 2, .monotone = true};
constexpr OrderShape plain_sum{.name = linear};
constexpr OrderShape scaled_sum{.name = linear, .largest_coefficient = 2};
constexpr OrderShape plain_maximum{.name = maxima, .maxima = Maxima::all};
constexpr OrderShape negative_mix{
    .name = maxima, .maxima = Maxima::where_copied, .negative_constants = true};
constexpr OrderShape negative_maximum{
    .name = maxima, .maxima = Maxima::all, .negative_constants = true};
constexpr OrderShape lexicographic_path{.name = "path orders", .dimension = 0, .path = true};
constexpr OrderShape weighted_path{
    .name = "weighted path orders", .maxima = Maxima::where_copied, .path = true};
constexpr OrderShape matrix{.name = "matrix interpretations", .dimension = 2};

/// How often the pairs of one group may be refined.
constexpr std::size_t max_refinements = 6;

class Prover {
public:
  Prover(const spec::Spec& spec, Alphabet& alphabet, const Budget& budget)
      : spec_(spec), alphabet_(alphabet), budget_(budget) {}

  Proof run() {
    push_components(initial_problem(), 0);
    // One open group decides the verdict, but the author of an .imi spec wants to see them all.
    const bool goes_on = spec_.format == spec::Format::imi;
    while (!goals_.empty()) {
      const Goal goal = std::move(goals_.back());
      goals_.pop_back();
      refinements_ = goal.refinements;
      auto step = goes_on || proof_.open.empty() ? simplify(goal.problem) : std::nullopt;
      if (!step) {
        proof_.open.push_back(goal.problem.pairs);
        continue;
      }
      record(*step);
      for (const Problem& rest : step->rest) {
        push_components(rest, refinements_);
      }
    }
    return std::move(proof_);
  }

private:
  struct Goal {
    Problem problem;
    std::size_t refinements;
  };

  void record(const std::string& method, spec::Note note) {
    if (std::ranges::find(proof_.methods, method) == proof_.methods.end()) {
      proof_.methods.push_back(method);
    }
    proof_.steps.push_back(std::move(note));
  }

  void record(const Simplification& step) {
    record(step.method, {alphabet_.location(step.settled),
                         fmt::format("{}: {}", alphabet_.text(step.settled), step.argument)});
  }

  void push_components(const Problem& problem, std::size_t refinements) {
    std::vector<Problem> components = cyclic_components(problem, budget_);
    for (auto component = components.rbegin(); component != components.rend(); ++component) {
      goals_.push_back(
          {problem.strategy == Strategy::innermost ? restrict_to_usable(*component) : *component,
           refinements});
    }
  }

  Problem initial_problem() {
    if (spec_.format == spec::Format::imi) {
      return calls_by_value(spec_, alphabet_);
    }
    std::vector<Rule> rules;
    for (spec::AxiomId id = 0; id < spec_.axioms.size(); ++id) {
      rules.push_back({spec_.axioms[id].left, spec_.axioms[id].right, id});
    }
    if (std::ranges::any_of(spec_.axioms, [](auto& axiom) { return !axiom.conditions.empty(); })) {
      return conditional_problem(rules);
    }
    if (auto uncurried = uncurry(rules, alphabet_)) {
      record("uncurrying", {{},
                            fmt::format("`{}` is read as application, and f_n is f applied to n "
                                        "arguments",
                                        alphabet_.name(uncurried->application))});
      rules = std::move(uncurried->rules);
    }
    return dependency_pairs(std::move(rules), alphabet_);
  }

  /// The terms of a condition are calls too, and a rule may apply whatever its conditions say.
  Problem conditional_problem(const std::vector<Rule>& rules) {
    Problem problem = dependency_pairs(rules, alphabet_);
    problem.strategy = Strategy::approximate;
    for (spec::AxiomId id = 0; id < rules.size(); ++id) {
      for (const spec::Condition& condition : spec_.axioms[id].conditions) {
        add_dependency_pairs(rules[id], condition.subject, *problem.rules, alphabet_,
                             problem.pairs);
      }
    }
    return problem;
  }

  /// Tries the methods from the cheapest to the dearest.
  std::optional<Simplification> simplify(const Problem& problem) {
    if (budget_.exhausted()) {
      return std::nullopt;
    }
    std::optional<Simplification> step;
    const auto found = [&](std::optional<Simplification> attempt) {
      step = std::move(attempt);
      return step.has_value();
    };
    const auto by = [&](const OrderShape& shape) { return found(by_order(problem, shape)); };
    if (found(subterm_criterion(problem, alphabet_)) || found(size_change(problem))) {
      return step;
    }
    if (problem.strategy == Strategy::approximate) {
      found(by_counting(problem)) || by(plain_sum) || by(negative_mix) || by(lexicographic_path) ||
          by(plain_maximum);
      return step;
    }
    const bool is_innermost = problem.strategy == Strategy::innermost;
    found(by_innermost(problem)) || by(plain_sum) || by(rule_removal) || by(plain_maximum) ||
        by(lexicographic_path) || by(negative_mix) || by(scaled_sum) ||
        (is_innermost && found(by_refinement(problem))) || by(negative_maximum) ||
        by(weighted_path) || by(matrix) || found(by_refinement(problem));
    return step;
  }

  std::optional<Simplification> by_innermost(const Problem& problem) {
    if (problem.strategy != Strategy::any_order) {
      return std::nullopt;
    }
    if (problem.rules != last_rules_) {
      last_rules_ = problem.rules;
      last_rules_are_confluent_ = is_locally_confluent(*problem.rules, slice());
    }
    return last_rules_are_confluent_ ? switch_to_innermost(problem) : std::nullopt;
  }

  std::optional<Simplification> by_refinement(const Problem& problem) {
    return ++refinements_ <= max_refinements ? refine_pairs(problem, alphabet_, slice())
                                             : std::nullopt;
  }

  std::optional<Simplification> by_order(const Problem& problem, const OrderShape& shape) {
    return has_solver() ? reduction_pair(problem, shape, alphabet_, *solver_, slice())
                        : std::nullopt;
  }

  std::optional<Simplification> by_counting(const Problem& problem) {
    return spec_.format == spec::Format::imi && has_solver()
               ? ranking_function(problem, alphabet_, *solver_, slice())
               : std::nullopt;
  }

  /// What one attempt may spend.
  [[nodiscard]] Budget slice() const { return budget_.share(3); }

  bool has_solver() {
    if (!solver_ && !proof_.lacks_solver) {
      solver_ = smt::Solver::create();
      proof_.lacks_solver = !solver_;
    }
    return solver_ && !budget_.exhausted();
  }

  const spec::Spec& spec_;
  Alphabet& alphabet_;
  const Budget& budget_;
  Proof proof_;
  std::vector<Goal> goals_;
  std::size_t refinements_ = 0; ///< Of the goal at hand.
  std::unique_ptr<smt::Solver> solver_;
  std::shared_ptr<const RuleSet> last_rules_;
  bool last_rules_are_confluent_ = false;
};

} // namespace

Proof prove_termination(const spec::Spec& spec, Alphabet& alphabet, const Budget& budget) {
  return Prover(spec, alphabet, budget).run();
}

} // namespace imi::engine::checks::termination
