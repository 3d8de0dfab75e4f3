#include "engine/checks/confluence/trs.hpp"

#include <algorithm>
#include <map>

namespace imi::engine::checks::confluence {

namespace {

spec::Substitution numbering_of(const Term& term) {
  spec::Substitution renaming(spec::variable_bound(term));
  spec::VariableId next = 0;
  for (const spec::VariableId variable : spec::variables_of(term)) {
    renaming[variable] = Term::variable(next++);
  }
  return renaming;
}

std::vector<Rule> rules_of(const spec::Spec& spec) {
  std::vector<Rule> rules;
  rules.reserve(spec.axioms.size());
  for (const spec::Axiom& axiom : spec.axioms) {
    rules.push_back(Rule::canonical(axiom.left, axiom.right));
  }
  return rules;
}

Term contract_at_root(const Trs& trs, const Term& term) {
  for (const RuleId id : trs.rules_for(term)) {
    if (const auto bindings = spec::match(trs[id].left, term)) {
      return spec::substitute(trs[id].right, *bindings);
    }
  }
  return {};
}

/// A multistep works in the arguments alone, or contracts the root and works in the bindings.
class MultistepTest {
public:
  explicit MultistepTest(const Trs& trs) : trs_(trs) {}

  bool operator()(const Term& from, const Term& to) {
    if (!to || from == to) {
      return true;
    }
    const auto [known, is_new] = answers_.emplace(std::pair(from.identity(), to.identity()), false);
    if (is_new) {
      known->second = (same_head(from, to) && all_develop(from.arguments(), to.arguments())) ||
                      develops_at_root(from, to);
    }
    return known->second;
  }

private:
  bool all_develop(std::span<const Term> from, std::span<const Term> to) {
    return std::equal(to.begin(), to.end(), from.begin(),
                      [&](const Term& b, const Term& a) { return (*this)(a, b); });
  }

  bool develops_at_root(const Term& from, const Term& to) {
    const auto candidates = trs_.rules_for(from);
    return std::any_of(candidates.begin(), candidates.end(), [&](RuleId id) {
      const auto before = spec::match(trs_[id].left, from);
      const auto after = before ? spec::match(trs_[id].right, to) : std::nullopt;
      return before && after && all_develop(*before, *after);
    });
  }

  const Trs& trs_;
  std::map<std::pair<const void*, const void*>, bool> answers_;
};

} // namespace

Rule Rule::canonical(const Term& left, const Term& right) {
  const spec::Substitution renaming = numbering_of(left);
  return {spec::substitute(left, renaming), spec::substitute(right, renaming)};
}

Term canonical(const Term& term) {
  return spec::substitute(term, numbering_of(term));
}

Trs::Trs(std::vector<Rule> rules) : rules_(std::move(rules)) {
  for (RuleId id = 0; id < rules_.size(); ++id) {
    by_head_[rules_[id].left.symbol()].push_back(id);
  }
}

Trs::Trs(const spec::Spec& spec) : Trs(rules_of(spec)) {}

std::span<const RuleId> Trs::rules_for(const Term& term) const {
  const auto found = term.is_application() ? by_head_.find(term.symbol()) : by_head_.end();
  return found == by_head_.end() ? std::span<const RuleId>() : found->second;
}

Trs Trs::without(RuleId id) const {
  std::vector<Rule> others = rules_;
  others.erase(others.begin() + id);
  return Trs(std::move(others));
}

bool Trs::is_left_linear() const {
  return std::all_of(rules_.begin(), rules_.end(),
                     [](const Rule& rule) { return spec::is_linear(rule.left); });
}

bool Trs::is_linear() const {
  return is_left_linear() && std::all_of(rules_.begin(), rules_.end(), [](const Rule& rule) {
           return spec::is_linear(rule.right);
         });
}

bool Trs::is_small() const {
  return std::all_of(rules_.begin(), rules_.end(), [](const Rule& rule) {
    return std::max(rule.left.size(), rule.right.size()) <= max_term_size;
  });
}

std::vector<Rewrite> Trs::rewrites(const Term& term) const {
  std::vector<Rewrite> found;
  spec::for_each_position(term, [&](const Term& subterm, const spec::Position& position) {
    for (const RuleId id : rules_for(subterm)) {
      if (const auto bindings = spec::match(rules_[id].left, subterm)) {
        Term contractum = spec::substitute(rules_[id].right, *bindings);
        found.push_back({spec::replace_at(term, position, std::move(contractum)), position, id});
      }
    }
  });
  return found;
}

/// Each pass contracts the redexes that it meets on its way up from the leaves.
Term Trs::normal_form(Term term, std::size_t max_steps) const {
  constexpr std::size_t huge_size = 10 * max_term_size;
  for (std::size_t steps = 0; steps <= max_steps && term.size() <= huge_size;) {
    const std::size_t steps_before = steps;
    term = spec::fold<Term>(term, [&](const Term& subterm, std::span<Term> arguments) {
      const Term rebuilt = arguments.empty() ? subterm : Term::apply(subterm.symbol(), arguments);
      const Term contractum = contract_at_root(*this, rebuilt);
      steps += contractum ? 1U : 0U;
      return contractum ? contractum : rebuilt;
    });
    if (steps == steps_before) {
      return term;
    }
  }
  return {};
}

bool Trs::develops(const Term& from, const Term& to) const {
  return from == to || (from.size() <= max_term_size && MultistepTest(*this)(from, to));
}

Reducts::Reducts(const Trs& trs, const Term& term, std::size_t max_count)
    : nodes_{{{term, {}, 0}}}, index_{{term, 0}} {
  for (std::size_t next = 0; next < nodes_.size() && nodes_.size() < max_count; ++next) {
    if ((*this)[next].size() > max_term_size) {
      continue;
    }
    for (Rewrite& step : trs.rewrites((*this)[next])) {
      const auto [entry, is_new] = index_.emplace(step.result, nodes_.size());
      if (is_new) {
        nodes_.push_back({std::move(step), next});
      }
      nodes_[next].successors.push_back(entry->second);
    }
  }
}

Term Reducts::first_common(const Reducts& other) const {
  for (const Node& node : nodes_) {
    if (other.contains(node.arrival.result)) {
      return node.arrival.result;
    }
  }
  return {};
}

std::vector<Rewrite> Reducts::path_to(std::size_t index) const {
  std::vector<Rewrite> path;
  for (; index != 0; index = nodes_[index].parent) {
    path.push_back(nodes_[index].arrival);
  }
  std::reverse(path.begin(), path.end());
  return path;
}

Term common_reduct(const Trs& trs, const Term& a, const Term& b) {
  for (const std::size_t count : {1U, 8U, 64U}) {
    if (Term common = Reducts(trs, a, count).first_common(Reducts(trs, b, count))) {
      return common;
    }
  }
  return {};
}

} // namespace imi::engine::checks::confluence
