#include "spec/notation/readings.hpp"

#include "spec/notation/messages.hpp"
#include "spec/notation/misfit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

// The first pass: from the leaves up. resolution.cpp has the second.

namespace imi::spec::notation {
namespace {

void add_once(std::vector<SortId>& sorts, SortId sort) {
  if (std::find(sorts.begin(), sorts.end(), sort) == sorts.end()) {
    sorts.push_back(sort);
  }
}

bool is_builtin(const Candidate& candidate) {
  return candidate.profile->kind == SymbolKind::builtin &&
         candidate.profile->builtin != Builtin::external;
}

bool is_candidate_for(const Node& node, const Candidate& candidate) {
  return candidate.profile->arity() == node.arguments.size() &&
         (node.kind != Node::Kind::primitive || is_builtin(candidate));
}

} // namespace

Cost& Cost::operator+=(const Cost& other) {
  hidden_builtins += other.hidden_builtins;
  checked_differences += other.checked_differences;
  conversions += other.conversions;
  quoted_nodes += other.quoted_nodes;
  return *this;
}

bool Cost::operator<(const Cost& other) const {
  return std::tie(hidden_builtins, checked_differences, conversions, quoted_nodes) <
         std::tie(other.hidden_builtins, other.checked_differences, other.conversions,
                  other.quoted_nodes);
}

Readings::Readings(const Context& context, const Expression& expression, Role role,
                   std::span<const SortId> likely_sorts)
    : context_(context), expression_(expression), role_(role), likely_sorts_(likely_sorts) {
  starts_.reserve(expression.nodes.size());
  readings_.reserve(expression.nodes.size());
  for (NodeId id = 0; id <= expression.root(); ++id) {
    starts_.push_back(readings_.size());
    read(id);
  }
  for (NodeId id = 0; failed_ && id <= expression.root(); ++id) {
    mention(expression.nodes[id], readings_of(id).front());
  }
}

std::span<const Readings::Reading> Readings::readings_of(NodeId id) const {
  const std::size_t end = id + 1 < starts_.size() ? starts_[id + 1] : readings_.size();
  return std::span(readings_).subspan(starts_[id], end - starts_[id]);
}

std::vector<SortId> Readings::sorts_of(NodeId id) const {
  std::vector<SortId> sorts;
  for (const Reading& reading : readings_of(id)) {
    add_once(sorts, reading.sort);
  }
  return sorts;
}

/// The node fits everywhere from now on, so that the rest is still checked.
void Readings::fail() {
  stop_at_error_limit(context_.scope.catalogue().diagnostics);
  failed_ = true;
  readings_.emplace_back();
}

void Readings::read(NodeId id) {
  const Node& node = expression_.nodes[id];
  switch (node.kind) {
  case Node::Kind::name:
    read_name(id);
    break;
  case Node::Kind::call:
  case Node::Kind::primitive:
    read_application(id);
    break;
  case Node::Kind::literal:
    readings_.push_back(
        {.sort = sort_of(context_.scope.signature(), node.literal), .leaf = node.literal});
    break;
  case Node::Kind::quotation:
    read_quotation(id);
    break;
  case Node::Kind::ascription:
    read_ascription(id);
    break;
  }
}

/// A declared variable hides a constant, but a derived one such as `x1` does not.
void Readings::read_name(NodeId id) {
  const Word& name = expression_.nodes[id].word;
  const auto is_constant = [&] {
    const auto& candidates = context_.scope.candidates(name.text);
    return std::any_of(candidates.begin(), candidates.end(),
                       [](const Candidate& other) { return other.profile->arity() == 0; });
  };
  const auto variable = context_.scope.declares_variable(name.text) || !is_constant()
                            ? context_.variables.find(name.text)
                            : std::nullopt;
  if (!variable) {
    read_application(id);
  } else if (context_.variables[*variable].sort == faulty_sort) {
    fail();
  } else {
    readings_.push_back(
        {.sort = context_.variables[*variable].sort, .leaf = Term::variable(*variable, name.span)});
  }
}

void Readings::read_application(NodeId id) {
  const Node& node = expression_.nodes[id];
  const std::vector<Candidate>& candidates = context_.scope.candidates(node.word.text);
  const bool is_declared_too = !std::all_of(candidates.begin(), candidates.end(), is_builtin);
  for (const Candidate& candidate : candidates) {
    if (!is_candidate_for(node, candidate)) {
      continue;
    }
    if (!is_builtin(candidate)) {
      try_candidate(node, {.candidate = candidate});
      continue;
    }
    const Cost cost{is_declared_too ? 1U : 0U,
                    candidate.profile->builtin == Builtin::subtract_natural ? 1U : 0U};
    for (const SortId instance : instances_for(node, *candidate.profile)) {
      try_candidate(node, {.cost = cost, .candidate = candidate, .instance = instance});
    }
  }
  if (readings_.size() == starts_[id]) {
    std::vector<Argument> arguments;
    for (const NodeId argument : node.arguments) {
      arguments.push_back({expression_.nodes[argument].span, sorts_of(argument)});
    }
    report_misfit(context_.scope, node, arguments);
    fail();
  }
}

std::vector<SortId> Readings::instances_for(const Node& node, const Symbol& profile) const {
  if (is_order_test(profile.builtin)) {
    return {any_sort, id_sort, string_sort};
  }
  std::vector<SortId> instances;
  for (std::size_t i = 0; i < profile.arity(); ++i) {
    for (const Reading& reading : readings_of(node.arguments[i])) {
      if (profile.parameters[i].sort == any_sort && reading.sort != any_sort) {
        add_once(instances, reading.sort);
      }
    }
  }
  if (instances.empty()) {
    instances.push_back(any_sort);
  }
  return instances;
}

SortId Readings::wanted_of(const Reading& reading, std::size_t argument, SortId wanted_result) {
  const Symbol* profile = reading.candidate.profile;
  if (profile == nullptr) {
    return reading.sort; // An ascription.
  }
  const SortId declared = profile->parameters[argument].sort;
  if (reading.instance != any_sort && (declared == any_sort || is_order_test(profile->builtin))) {
    return reading.instance;
  }
  return declared == any_sort && profile->result == any_sort ? wanted_result : declared;
}

void Readings::try_candidate(const Node& node, Reading reading) {
  for (std::size_t i = 0; i < node.arguments.size(); ++i) {
    const auto cost = cost_at(node.arguments[i], wanted_of(reading, i, any_sort));
    if (!cost) {
      return;
    }
    reading.cost += *cost;
  }
  const SortId result = reading.candidate.profile->result;
  reading.sort = result == any_sort ? reading.instance : result;
  readings_.push_back(std::move(reading));
}

void Readings::read_ascription(NodeId id) {
  const Node& node = expression_.nodes[id];
  const auto sort = context_.scope.sort(node.ascribed.front());
  const auto cost = sort ? cost_at(node.arguments.front(), *sort) : std::nullopt;
  if (sort && cost) {
    readings_.push_back({*sort, *cost});
    return;
  }
  if (sort) {
    const NodeId inner = node.arguments.front();
    report_wrong_sort(context_.scope, "the term", {expression_.nodes[inner].span, sorts_of(inner)},
                      {*sort});
  }
  fail();
}

/// Notes for each node what the enclosing symbols could take there, from the root down.
void Readings::find_allowed_sorts() {
  allowed_sorts_.resize(expression_.nodes.size());
  allowed_sorts_.back().assign(likely_sorts_.begin(), likely_sorts_.end());
  for (NodeId id = expression_.root() + 1; id-- > 0;) {
    const Node& node = expression_.nodes[id];
    if (node.kind == Node::Kind::ascription) {
      allowed_sorts_[node.arguments.front()] = {
          context_.scope.sort(node.ascribed.front()).value_or(any_sort)};
      continue;
    }
    for (const Candidate& candidate : context_.scope.candidates(node.word.text)) {
      for (std::size_t i = 0; i < node.arguments.size() && is_candidate_for(node, candidate); ++i) {
        std::vector<SortId>& allowed = allowed_sorts_[node.arguments[i]];
        const SortId sort = candidate.profile->parameters[i].sort;
        if (sort == any_sort && candidate.profile->result == any_sort) {
          allowed = allowed_sorts_[id];
        } else {
          add_once(allowed, sort);
        }
      }
    }
  }
}

void Readings::read_quotation(NodeId id) {
  if (allowed_sorts_.empty()) {
    find_allowed_sorts();
  }
  std::vector<SortId>& sorts = allowed_sorts_[id];
  if (std::find(sorts.begin(), sorts.end(), any_sort) != sorts.end()) {
    sorts.clear();
  }
  for (SortedTerm& parsed : context_.quotations.read(expression_.nodes[id].word.span, sorts,
                                                     context_.scope, context_.variables)) {
    const Cost cost{.quoted_nodes = parsed.term.size()};
    readings_.push_back({.sort = parsed.sort, .cost = cost, .leaf = std::move(parsed.term)});
  }
  if (readings_.size() == starts_[id]) {
    fail();
  }
}

std::optional<Cost> Readings::cost_of(const Reading& reading, SortId wanted) const {
  Cost cost = reading.cost;
  if (fits(reading.sort, wanted)) {
    cost.conversions += reading.sort == nat_sort && wanted == int_sort ? 1U : 0U;
    return cost;
  }
  // An INT variable matches every NAT.
  if (role_ == Role::pattern && reading.sort == int_sort && wanted == nat_sort && reading.leaf &&
      reading.leaf.is_variable()) {
    cost.conversions += 2;
    return cost;
  }
  return std::nullopt;
}

std::optional<Cost> Readings::cost_at(NodeId id, SortId wanted) const {
  std::optional<Cost> least;
  for (const Reading& reading : readings_of(id)) {
    if (const auto cost = cost_of(reading, wanted); cost && (!least || *cost < *least)) {
      least = cost;
    }
  }
  return least;
}

std::optional<Cost> Readings::cost_as(SortId wanted) const {
  return cost_at(expression_.root(), wanted);
}

bool Readings::is_ambiguous_in_sort() const {
  const std::optional<Cost> least = cost_as(any_sort);
  std::vector<SortId> sorts;
  for (const Reading& reading : readings_of(expression_.root())) {
    if (reading.cost == least) {
      add_once(sorts, reading.sort);
    }
  }
  return sorts.size() > 1;
}

void Readings::prefer_operations() {
  const auto is_other = [](const Reading& reading) {
    return reading.candidate.profile == nullptr ||
           reading.candidate.profile->kind != SymbolKind::operation;
  };
  const auto first = readings_.begin() + static_cast<std::ptrdiff_t>(starts_.back());
  if (!std::all_of(first, readings_.end(), is_other)) {
    readings_.erase(std::remove_if(first, readings_.end(), is_other), readings_.end());
  }
}

} // namespace imi::spec::notation
