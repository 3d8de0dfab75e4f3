#include "engine/checks/termination/prover.hpp"

#include "engine/checks/termination/evaluation/by_value.hpp"
#include "engine/checks/termination/evaluation/ranking.hpp"
#include "engine/checks/termination/graph.hpp"
#include "engine/checks/termination/innermost.hpp"
#include "engine/checks/termination/orders/reduction_pair.hpp"
#include "engine/checks/termination/refinement.hpp"
#include "engine/checks/termination/size_change.hpp"
#include "engine/checks/termination/uncurrying.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace imi::engine::checks::termination {
namespace {

constexpr std::string_view linear = "linear interpretations";
constexpr std::string_view maxima = "interpretations with maxima";
constexpr std::string_view matrices = "matrix interpretations";

constexpr OrderShape plain_sum{.name = linear};
constexpr OrderShape scaled_sum{.name = linear, .largest_coefficient = 3, .ceiling = 12};
constexpr OrderShape rule_removal{
    .name = "rule removal", .largest_coefficient = 2, .monotone = true};
constexpr OrderShape plain_maximum{.name = maxima, .maxima = Maxima::all};
constexpr OrderShape negative_mix{
    .name = maxima, .maxima = Maxima::where_copied, .negative_constants = true};
constexpr OrderShape negative_maximum{
    .name = maxima, .maxima = Maxima::all, .negative_constants = true};
constexpr OrderShape lexicographic_path{.name = "path orders", .dimension = 0, .path = true};
constexpr OrderShape weighted_path{
    .name = "weighted path orders", .maxima = Maxima::where_copied, .path = true};
constexpr OrderShape small_matrix{.name = matrices, .dimension = 2, .ceiling = 4};
constexpr OrderShape scaled_matrix{
    .name = matrices, .dimension = 2, .largest_coefficient = 3, .ceiling = 8};
constexpr OrderShape large_matrix{.name = matrices, .dimension = 3, .ceiling = 4};

using Shapes = std::vector<const OrderShape*>;

/// The orders to try on a problem, the cheapest first, before and after refining its pairs.
struct Plan {
  Shapes before;
  Shapes after{};
};

/// What led to a problem.
struct History {
  const OrderShape* last_order = nullptr;
  std::size_t refinements = 0;
  bool is_just_refined = false;
  bool is_continued = false; ///< Some pairs of its group are settled already.
};

Plan plan_for(const Problem& problem, const History& history) {
  if (problem.strategy == Strategy::approximate) {
    return {{&plain_sum, &negative_mix, &lexicographic_path, &plain_maximum}};
  }
  if (history.is_just_refined) {
    return {{&plain_sum, &negative_mix, &small_matrix},
            {&lexicographic_path, &scaled_sum, &weighted_path}};
  }
  Shapes shapes{&plain_sum,    &rule_removal, &plain_maximum, &lexicographic_path, &negative_mix,
                &small_matrix, &scaled_sum,   &weighted_path, &negative_maximum};
  // For innermost chains, refining is the better use of the time.
  if (problem.strategy == Strategy::any_order) {
    shapes.insert(shapes.end(), {&large_matrix, &scaled_matrix});
  }
  // What helped last is likely to help again.
  std::stable_partition(shapes.begin(), shapes.end(),
                        [&](auto* shape) { return shape == history.last_order; });
  return {shapes};
}

/// How often a group's pairs may be refined.
constexpr std::size_t max_refinements = 5;

class Prover {
public:
  Prover(const spec::Spec& spec, Vocabulary& vocabulary, const Budget& budget)
      : spec_(spec), vocabulary_(vocabulary), budget_(budget) {}

  Proof run() {
    push_components(initial_problem());
    // One open group decides the verdict, but the author of an .imi spec wants to see them all.
    const bool goes_on = spec_.format == spec::Format::imi;
    while (!goals_.empty()) {
      const Goal goal = std::move(goals_.back());
      goals_.pop_back();
      history_ = goal.history;
      auto step = goes_on || proof_.open.empty() ? simplify(goal.problem) : std::nullopt;
      if (!step) {
        proof_.open.push_back(goal.problem.pairs);
        continue;
      }
      record(*step);
      history_.is_continued = true;
      for (const Problem& rest : step->rest) {
        push_components(rest);
      }
    }
    return std::move(proof_);
  }

private:
  struct Goal {
    Problem problem;
    History history;
  };

  static void add_once(std::vector<std::string>& names, const std::string& name) {
    if (std::ranges::find(names, name) == names.end()) {
      names.push_back(name);
    }
  }

  void record(const std::string& method, spec::Note note) {
    add_once(proof_.methods, method);
    proof_.steps.push_back(std::move(note));
  }

  /// Most of a spec recurses on the structure of an argument, which deserves one line in all.
  void record_structural(const Simplification& step) {
    add_once(proof_.methods, step.method);
    for (const Rule& pair : step.settled) {
      const Term& caller = spec_.axioms[pair.axiom.value_or(0)].left;
      add_once(proof_.structural, vocabulary_.name(caller.symbol()));
    }
  }

  void record(const Simplification& step) {
    if (spec_.format != spec::Format::ari && step.method == subterm_method &&
        step.rest.front().pairs.empty() && !history_.is_continued) {
      record_structural(step);
      return;
    }
    record(step.method, {vocabulary_.location(step.settled),
                         fmt::format("{}: {}", vocabulary_.text(step.settled), step.argument)});
  }

  void push_components(const Problem& problem) {
    std::vector<Problem> components = cyclic_components(problem, budget_);
    for (auto component = components.rbegin(); component != components.rend(); ++component) {
      goals_.push_back(
          {problem.strategy == Strategy::innermost ? restrict_to_usable(*component) : *component,
           history_});
    }
  }

  Problem initial_problem() {
    if (spec_.format == spec::Format::imi) {
      return calls_by_value(spec_, vocabulary_);
    }
    std::vector<Rule> rules;
    for (spec::AxiomId id = 0; id < spec_.axioms.size(); ++id) {
      rules.push_back({spec_.axioms[id].left, spec_.axioms[id].right, id});
    }
    if (std::ranges::any_of(spec_.axioms, [](auto& axiom) { return !axiom.conditions.empty(); })) {
      return conditional_problem(rules);
    }
    if (auto uncurried = uncurry(rules, vocabulary_)) {
      record("uncurrying", {{},
                            fmt::format("`{}` is read as application, and f_n is f applied to n "
                                        "arguments",
                                        vocabulary_.name(uncurried->application))});
      rules = std::move(uncurried->rules);
    }
    return dependency_pairs(std::move(rules), vocabulary_);
  }

  /// The terms of a condition are calls too, and a rule may apply whatever its conditions say.
  Problem conditional_problem(const std::vector<Rule>& rules) {
    Problem problem = dependency_pairs(rules, vocabulary_);
    problem.strategy = Strategy::approximate;
    for (spec::AxiomId id = 0; id < rules.size(); ++id) {
      for (const spec::Condition& condition : spec_.axioms[id].conditions) {
        add_dependency_pairs(rules[id], condition.subject, *problem.rules, vocabulary_,
                             problem.pairs);
      }
    }
    return problem;
  }

  std::optional<Simplification> simplify(const Problem& problem) {
    const Plan plan = plan_for(problem, history_);
    history_.is_just_refined = false;
    const std::initializer_list<std::function<std::optional<Simplification>()>> methods{
        [&] { return subterm_criterion(problem, vocabulary_); },
        [&] { return size_change(problem); },
        [&] { return by_counting(problem); },
        [&] { return by_innermost(problem); },
        [&] { return by_orders(problem, plan.before); },
        [&] { return by_refinement(problem); },
        [&] { return by_orders(problem, plan.after); },
    };
    for (const auto& method : methods) {
      if (auto step = budget_.exhausted() ? std::nullopt : method()) {
        return step;
      }
    }
    return std::nullopt;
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
    if (problem.strategy == Strategy::approximate || ++history_.refinements > max_refinements) {
      return std::nullopt;
    }
    auto step = refine_pairs(problem, vocabulary_, slice());
    history_.is_just_refined = step.has_value();
    return step;
  }

  std::optional<Simplification> by_orders(const Problem& problem, const Shapes& shapes) {
    for (const OrderShape* shape : shapes) {
      if (auto step = has_solver() ? reduction_pair(problem, *shape, vocabulary_, *solver_, slice())
                                   : std::nullopt) {
        history_.last_order = shape;
        return step;
      }
    }
    return std::nullopt;
  }

  std::optional<Simplification> by_counting(const Problem& problem) {
    return spec_.format == spec::Format::imi && has_solver()
               ? ranking_function(problem, vocabulary_, *solver_, slice())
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
  Vocabulary& vocabulary_;
  const Budget& budget_;
  Proof proof_;
  std::vector<Goal> goals_;
  History history_; ///< Of the goal at hand.
  std::unique_ptr<smt::Solver> solver_;
  std::shared_ptr<const RuleSet> last_rules_;
  bool last_rules_are_confluent_ = false;
};

} // namespace

Proof prove_termination(const spec::Spec& spec, Vocabulary& vocabulary, const Budget& budget) {
  return Prover(spec, vocabulary, budget).run();
}

} // namespace imi::engine::checks::termination
