#include "engine/checks/termination/problem.hpp"

#include "engine/checks/termination/evaluation/calls.hpp"
#include "spec/print.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace imi::engine::checks::termination {

SymbolId Vocabulary::add(std::string name, std::size_t arity) {
  return signature_.add_symbol({.name = std::move(name),
                                .kind = spec::SymbolKind::operation,
                                .parameters = std::vector<spec::Parameter>(arity)});
}

Term Vocabulary::marked(const Term& call) {
  const auto [entry, is_new] = marks_.try_emplace(call.symbol());
  if (is_new) {
    spec::Symbol symbol = signature_.symbol(call.symbol());
    symbol.name += '#';
    entry->second = signature_.add_symbol(std::move(symbol));
  }
  return Term::apply(entry->second, call.arguments());
}

std::string Vocabulary::text(const Rule& rule) const {
  constexpr std::size_t width = 100;
  const auto both = [&](const Term& left, const Term& right,
                        std::span<const spec::Variable> variables) {
    return fmt::format("{} -> {}", spec::to_brief_text(signature_, left, variables, width),
                       spec::to_brief_text(signature_, right, variables, width));
  };
  if (rule.call) {
    return both(rule.call->caller, rule.call->callee, rule.call->variables);
  }
  if (rule.axiom && !rule.is_derived) {
    return both(rule.left, rule.right, spec_.axioms[*rule.axiom].variables);
  }
  std::vector<spec::Variable> variables(rule.variable_bound());
  for (std::size_t index = 0; index < variables.size(); ++index) {
    variables[index].name = fmt::format("x{}", index + 1);
  }
  return both(rule.left, rule.right, variables);
}

std::string Vocabulary::text(std::span<const Rule> rules) const {
  constexpr std::size_t most_shown = 3;
  std::string all;
  for (const Rule& rule : rules.first(std::min(rules.size(), most_shown))) {
    all += fmt::format("{}`{}`", all.empty() ? "" : ", ", text(rule));
  }
  return rules.size() > most_shown ? fmt::format("{} and {} more", all, rules.size() - most_shown)
                                   : all;
}

spec::Location Vocabulary::location(std::span<const Rule> rules) const {
  for (const Rule& rule : rules) {
    if (rule.axiom) {
      return spec_.axioms[*rule.axiom].location;
    }
  }
  return {};
}

std::vector<Rule> split_off(const std::vector<Rule>& rules, const std::vector<bool>& flags,
                            std::vector<Rule>& taken) {
  std::vector<Rule> others;
  for (std::size_t index = 0; index < rules.size(); ++index) {
    (flags[index] ? taken : others).push_back(rules[index]);
  }
  return others;
}

void add_dependency_pairs(const Rule& rule, const Term& term, const RuleSet& rules,
                          Vocabulary& vocabulary, std::vector<Rule>& pairs) {
  std::vector<std::pair<Term, spec::Position>> calls;
  for_each_active_position(
      vocabulary.signature(), term, [&](const Term& part, const auto& position) {
        // A proper part of the left side is known to terminate (Dershowitz, 2004).
        if (part.is_application() && !rules.rooted_at(part.symbol()).empty() &&
            (part == rule.left || !has_subterm(rule.left, part)) &&
            std::ranges::none_of(calls, [&](const auto& call) { return call.first == part; })) {
          calls.emplace_back(part, position);
        }
      });
  for (auto& [call, position] : calls) {
    pairs.push_back({.left = vocabulary.marked(rule.left),
                     .right = vocabulary.marked(call),
                     .axiom = rule.axiom,
                     .position = std::move(position),
                     .is_derived = rule.is_derived});
  }
}

Problem dependency_pairs(std::vector<Rule> rules, Vocabulary& vocabulary) {
  Problem problem{.pairs = {}, .rules = std::make_shared<RuleSet>(std::move(rules))};
  for (const Rule& rule : problem.rules->all()) {
    add_dependency_pairs(rule, rule.right, *problem.rules, vocabulary, problem.pairs);
  }
  return problem;
}

} // namespace imi::engine::checks::termination
