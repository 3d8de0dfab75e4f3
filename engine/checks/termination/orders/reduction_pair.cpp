#include "engine/checks/termination/orders/reduction_pair.hpp"

#include "engine/checks/termination/orders/path_encoding.hpp"
#include "engine/checks/termination/usable.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

bool shares_variable_between_arguments(const Term& term) {
  std::set<VariableId> seen;
  return std::ranges::any_of(term.arguments(), [&](const Term& argument) {
    return std::ranges::any_of(spec::variables_of(argument),
                               [&](VariableId variable) { return !seen.insert(variable).second; });
  });
}

std::set<SymbolId> choose_maxima(const std::vector<Rule>& rules, Maxima maxima) {
  std::set<SymbolId> chosen;
  const auto consider = [&](const Term& term) {
    if (term.arguments().size() > 1 &&
        (maxima == Maxima::all || shares_variable_between_arguments(term))) {
      chosen.insert(term.symbol());
    }
  };
  for (const Rule& rule : rules) {
    if (maxima != Maxima::none) {
      spec::for_each_subterm(rule.right, consider);
    }
    if (maxima == Maxima::all) {
      spec::for_each_subterm(rule.left, consider);
    }
  }
  return chosen;
}

class OrderSearch {
public:
  OrderSearch(const Problem& problem, const OrderShape& shape, const Vocabulary& vocabulary,
              smt::Solver& solver, const Budget& budget)
      : problem_(problem), rules_(problem.rules->all()), shape_(shape), vocabulary_(vocabulary),
        solver_(solver), budget_(budget), usable_(problem),
        candidates_(problem.pairs.empty() ? std::vector(rules_.size(), true) : usable_.flags()),
        algebra_(solver, vocabulary, shape, maxima()),
        path_(solver, vocabulary, shape.dimension > 0 ? &algebra_ : nullptr, budget) {}

  std::optional<Simplification> run() {
    solver_.clear(smt::Theory::propositions);
    encode();
    if (solver_.check(budget_.deadline, [&] { return budget_.exhausted(); }) !=
        smt::Satisfiability::satisfiable) {
      return std::nullopt;
    }
    return apply({shape_.dimension, algebra_.decode(), path_.decode()});
  }

private:
  [[nodiscard]] std::set<SymbolId> maxima() const {
    std::vector<Rule> involved = problem_.pairs;
    split_off(rules_, candidates_, involved);
    return choose_maxima(involved, shape_.maxima);
  }

  Inequality orient(const Rule& rule) {
    if (budget_.exhausted()) {
      throw TooLarge{};
    }
    return shape_.path ? path_.compare(rule.left, rule.right)
                       : algebra_.compare(rule.left, rule.right);
  }

  /// That every rule is used which may rewrite a part of the term that the order regards.
  Expr rules_are_used(const Term& term) {
    std::vector<Expr> conditions;
    for (const std::size_t rule : usable_.at_root(term)) {
      conditions.push_back(is_used_[rule]);
    }
    for (std::size_t index = 0; index < term.arguments().size(); ++index) {
      const Expr regarded = shape_.dimension > 0 ? algebra_.regards(term.symbol(), index)
                                                 : path_.compares(term.symbol(), index);
      conditions.push_back(solver_.implies(regarded, rules_are_used(term[index])));
    }
    return solver_.all(conditions);
  }

  void encode() {
    for (const bool candidate : candidates_) {
      is_used_.push_back(candidate && !shape_.monotone ? solver_.fresh_boolean()
                                                       : solver_.truth(candidate));
    }
    std::vector<Expr> gains;
    for (const Rule& pair : problem_.pairs) {
      const Inequality oriented = orient(pair);
      solver_.require(oriented.weak);
      solver_.require(rules_are_used(pair.right));
      gains.push_back(oriented.strict);
    }
    for (std::size_t index = 0; index < rules_.size(); ++index) {
      if (candidates_[index]) {
        const Inequality oriented = orient(rules_[index]);
        solver_.require(solver_.implies(
            is_used_[index], solver_.all({oriented.weak, rules_are_used(rules_[index].right)})));
        gains.push_back(shape_.monotone ? oriented.strict : solver_.truth(false));
      } else {
        gains.push_back(solver_.truth(shape_.monotone));
      }
    }
    solver_.require(solver_.any(gains));
  }

  /// Which of the chosen rules decrease. Empty unless the others at least do not increase.
  static std::optional<std::vector<bool>>
  decreasing(const Order& order, const std::vector<Rule>& rules, const std::vector<bool>& chosen) {
    std::vector<bool> flags;
    for (std::size_t index = 0; index < rules.size(); ++index) {
      const Comparison result = chosen[index] ? order.compare(rules[index].left, rules[index].right)
                                              : Comparison::greater;
      if (result == Comparison::unknown) {
        return std::nullopt;
      }
      flags.push_back(result == Comparison::greater);
    }
    return flags;
  }

  std::optional<Simplification> apply(const Order& order) {
    if (!order.is_well_formed() || (shape_.monotone && !order.is_monotone())) {
      return std::nullopt;
    }
    const auto regards = [&](SymbolId symbol, std::size_t i) { return order.regards(symbol, i); };
    const auto pairs = decreasing(order, problem_.pairs, std::vector(problem_.pairs.size(), true));
    const auto rules =
        decreasing(order, rules_, shape_.monotone ? candidates_ : usable_.flags(regards));
    if (!pairs || !rules) {
      return std::nullopt;
    }
    Simplification step{{}, std::string(shape_.name), {}, {}};
    Problem rest = problem_.with_pairs(split_off(problem_.pairs, *pairs, step.settled));
    if (shape_.monotone) {
      rest.rules = std::make_shared<RuleSet>(split_off(rules_, *rules, step.settled));
    }
    if (step.settled.empty()) {
      return std::nullopt;
    }
    const bool drops_unusable = shape_.monotone && std::ranges::count(candidates_, false) > 0;
    step.argument = (drops_unusable ? "decreasing or not usable, under " : "decreasing under ") +
                    describe(order, vocabulary_);
    step.rest.push_back(std::move(rest));
    return step;
  }

  const Problem& problem_;
  const std::vector<Rule>& rules_;
  const OrderShape& shape_;
  const Vocabulary& vocabulary_;
  smt::Solver& solver_;
  const Budget& budget_;
  UsableRules usable_;
  std::vector<bool> candidates_; ///< The rules that are usable if every argument is regarded.
  std::vector<Expr> is_used_;
  AlgebraEncoding algebra_;
  PathEncoding path_;
};

} // namespace

std::optional<Simplification> reduction_pair(const Problem& problem, const OrderShape& shape,
                                             const Vocabulary& vocabulary, smt::Solver& solver,
                                             const Budget& budget) {
  try {
    return OrderSearch(problem, shape, vocabulary, solver, budget).run();
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

} // namespace imi::engine::checks::termination
