#include "engine/checks/termination/refinement.hpp"

#include "engine/checks/termination/graph.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

using Replacement = std::optional<std::vector<Rule>>;

constexpr std::size_t max_refined_size = 150;
constexpr std::size_t max_replacements = 24;
constexpr std::size_t max_refined_pairs = 150;

bool is_instance_of(const Rule& special, const Rule& general) {
  spec::Substitution bindings;
  return spec::match(general.left, special.left, bindings) &&
         spec::match(general.right, special.right, bindings);
}

/// Keeps only the most general pairs, which cover the others.
void include_pair(std::vector<Rule>& pairs, Rule pair) {
  if (std::ranges::none_of(pairs, [&](const Rule& known) { return is_instance_of(pair, known); })) {
    std::erase_if(pairs, [&](const Rule& known) { return is_instance_of(known, pair); });
    pairs.push_back(std::move(pair));
  }
}

class Refiner {
public:
  Refiner(const Problem& problem, Successors successors)
      : problem_(problem), rules_(*problem.rules), backward_(rules_.reversed()),
        successors_(std::move(successors)) {}

  Replacement refine(std::size_t index) {
    for (const auto method : {&Refiner::rewrite, &Refiner::narrow, &Refiner::instantiate,
                              &Refiner::instantiate_forward}) {
      is_too_large_ = false;
      Replacement pairs = (this->*method)(index);
      const auto is_no_news = [&](const Rule& pair) {
        return is_instance_of(problem_.pairs[index], pair);
      };
      if (pairs && !is_too_large_ && pairs->size() <= max_replacements &&
          std::ranges::none_of(*pairs, is_no_news)) {
        return pairs;
      }
    }
    return std::nullopt;
  }

private:
  void add_instance(std::vector<Rule>& pairs, const Rule& pair, const Term& right,
                    const spec::Substitution& unifier) {
    const Term new_left = spec::substitute(pair.left, unifier);
    const Term new_right = spec::substitute(right, unifier);
    if (new_left.size() + new_right.size() > max_refined_size) {
      is_too_large_ = true;
    } else if (problem_.admits(new_left)) {
      include_pair(pairs, pair.derive(new_left, new_right));
    }
  }

  /// The step that an innermost chain must take: the redex's arguments are normal, and only one
  /// rule can apply.
  [[nodiscard]] Term forced_step(const Term& term) const {
    for (const spec::Position& position : spec::function_positions(term)) {
      const Term& part = spec::subterm_at(term, position);
      const std::vector<std::size_t> applicable = rules_.unifying(part);
      if (applicable.size() != 1 || rules_.cap_below(part, Variables::normal_forms) != part) {
        continue;
      }
      const Rule& rule = rules_[applicable.front()];
      if (const auto bindings = spec::match(rule.left, part)) {
        return spec::replace_at(term, position, spec::substitute(rule.right, *bindings));
      }
    }
    return {};
  }

  Replacement rewrite(std::size_t index) {
    constexpr int max_steps = 10;
    if (problem_.strategy != Strategy::innermost) {
      return std::nullopt;
    }
    const Rule& pair = problem_.pairs[index];
    Term right = pair.right;
    for (int step = 0; step < max_steps && right.size() <= max_refined_size; ++step) {
      Term next = forced_step(right);
      if (!next) {
        break;
      }
      right = std::move(next);
    }
    std::vector<Rule> pairs;
    add_instance(pairs, pair, right, {});
    return pairs;
  }

  /// A part of the pair's call that must be rewritten before any pair can follow.
  [[nodiscard]] std::optional<spec::Position> unfinished_part(std::size_t index) const {
    const Term& call = problem_.pairs[index].right;
    const auto never_fits = [&](const spec::Position& position) {
      return std::ranges::none_of(successors_[index], [&](std::size_t next) {
        return unify_apart(spec::subterm_at(call, position),
                           spec::subterm_at(problem_.pairs[next].left, position));
      });
    };
    for (std::uint32_t argument = 0; argument < call.arguments().size(); ++argument) {
      if (never_fits({argument})) {
        return spec::Position{argument};
      }
    }
    return never_fits({}) ? std::optional(spec::Position{}) : std::nullopt;
  }

  Replacement narrow(std::size_t index) {
    const Rule& pair = problem_.pairs[index];
    const auto part = unfinished_part(index);
    // Outside innermost chains, two copies of a variable may be rewritten apart beforehand.
    if (!part || (problem_.strategy != Strategy::innermost && !spec::is_linear(pair.right))) {
      return std::nullopt;
    }
    std::vector<Rule> pairs;
    for (spec::Position position : spec::function_positions(spec::subterm_at(pair.right, *part))) {
      position.insert(position.begin(), part->begin(), part->end());
      const Term& redex = spec::subterm_at(pair.right, position);
      for (const std::size_t applicable : rules_.unifying(redex)) {
        const Rule rule = rules_[applicable].shifted(pair.variable_bound());
        const auto unifier = spec::unify(redex, rule.left);
        if (unifier && has_admitted_arguments(spec::substitute(redex, *unifier))) {
          add_instance(pairs, pair, spec::replace_at(pair.right, position, rule.right), *unifier);
        }
      }
    }
    return pairs;
  }

  [[nodiscard]] bool has_admitted_arguments(const Term& redex) const {
    return redex.size() > max_refined_size ||
           std::ranges::all_of(redex.arguments(),
                               [&](const Term& argument) { return problem_.admits(argument); });
  }

  /// By what the pairs before it can pass.
  Replacement instantiate(std::size_t index) {
    const Rule& pair = problem_.pairs[index];
    std::vector<Rule> pairs;
    for (std::size_t before = 0; before < successors_.size(); ++before) {
      if (std::ranges::binary_search(successors_[before], index)) {
        const Term passed = rules_.cap_below(problem_.pairs[before].right, problem_.variables());
        add_if_unifies(pairs, pair, pair.left, passed);
      }
    }
    return pairs;
  }

  /// By what the pairs after it need.
  Replacement instantiate_forward(std::size_t index) {
    const Rule& pair = problem_.pairs[index];
    const bool is_finished = problem_.strategy == Strategy::innermost &&
                             rules_.cap_below(pair.right, Variables::normal_forms) == pair.right;
    std::vector<Rule> pairs;
    for (const std::size_t after : successors_[index]) {
      const Term& left = problem_.pairs[after].left;
      add_if_unifies(pairs, pair, pair.right,
                     is_finished ? left : backward_.cap_below(left, Variables::any_terms));
    }
    return pairs;
  }

  void add_if_unifies(std::vector<Rule>& pairs, const Rule& pair, const Term& side,
                      const Term& other) {
    if (const auto unifier =
            spec::unify(side, spec::shift_variables(other, pair.variable_bound()))) {
      add_instance(pairs, pair, pair.right, *unifier);
    }
  }

  const Problem& problem_;
  const RuleSet& rules_;
  RuleSet backward_;
  Successors successors_;
  bool is_too_large_ = false;
};

} // namespace

std::optional<Simplification> refine_pairs(const Problem& problem, const Vocabulary& vocabulary,
                                           const Budget& budget) {
  Simplification step{{}, "refined pairs", {}, {}};
  Problem refined = problem;
  // One pair at a time, since a refinement holds only for the pairs that stand around it.
  for (const Rule& pair : problem.pairs) {
    auto successors = dependency_graph(refined, budget);
    const auto place = std::ranges::find_if(refined.pairs, [&](const Rule& other) {
      return other.left == pair.left && other.right == pair.right;
    });
    if (!successors || refined.pairs.size() > max_refined_pairs) {
      break;
    }
    if (place == refined.pairs.end()) {
      continue;
    }
    const auto index = static_cast<std::size_t>(place - refined.pairs.begin());
    if (const Replacement pairs = Refiner(refined, *std::move(successors)).refine(index)) {
      refined.pairs.erase(place);
      for (const Rule& replacement : *pairs) {
        include_pair(refined.pairs, replacement);
      }
      step.settled.push_back(pair);
    }
  }
  if (step.settled.empty()) {
    return std::nullopt;
  }
  step.argument = refined.pairs.empty() ? "no instance can be followed by another pair"
                                        : "narrowed, rewritten or instantiated, which leaves " +
                                              vocabulary.text(refined.pairs);
  step.rest.push_back(std::move(refined));
  return step;
}

} // namespace imi::engine::checks::termination
