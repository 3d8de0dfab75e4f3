#include "spec/notation/mentions.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/misfit.hpp"
#include "spec/notation/readings.hpp"
#include "spec/traversal.hpp"

#include <fmt/core.h>

#include <algorithm>

// The second pass over Readings: from the root down.

namespace imi::spec::notation {

SortedTerm Readings::resolve(SortId wanted_at_root) {
  const std::vector<Node>& nodes = expression_.nodes;
  std::vector<SortId> wanted(nodes.size(), wanted_at_root);
  std::vector<const Reading*> chosen(nodes.size());
  for (NodeId id = expression_.root() + 1; id-- > 0;) {
    chosen[id] = choose(id, wanted[id]);
    if (chosen[id] == nullptr) {
      return {};
    }
    const Term& leaf = chosen[id]->leaf;
    if (leaf && leaf.is_variable() && chosen[id]->sort == any_sort &&
        !settle_variable(leaf, wanted[id])) {
      return {};
    }
    for (std::size_t i = 0; i < nodes[id].arguments.size(); ++i) {
      wanted[nodes[id].arguments[i]] = wanted_of(*chosen[id], i, wanted[id]);
    }
  }
  std::vector<Term> stack;
  for (NodeId id = 0; id < nodes.size(); ++id) {
    mention(nodes[id], *chosen[id]);
    const std::size_t below = stack.size() - nodes[id].arguments.size();
    Term term = build(nodes[id], *chosen[id], std::span(stack).subspan(below));
    stack.resize(below);
    stack.push_back(std::move(term));
  }
  return {std::move(stack.back()), chosen.back()->sort};
}

const Readings::Reading* Readings::choose(NodeId id, SortId wanted) {
  const std::span<const Reading> readings = readings_of(id);
  if (readings.size() == 1) {
    return readings.data();
  }
  const std::optional<Cost> least = cost_at(id, wanted);
  // The variants of a built-in operation on numbers and on text agree wherever both fit.
  const auto are_alike = [&](const Reading& a, const Reading& b) {
    const Symbol* profile = a.candidate.profile;
    const bool is_variant =
        profile != nullptr && b.candidate.profile != nullptr && profile->builtin != Builtin::none &&
        profile->builtin != Builtin::external && profile->builtin == b.candidate.profile->builtin;
    return is_variant ? std::max(a.instance, b.instance) < first_declared_sort
                      : profile != nullptr && a.candidate.symbol == b.candidate.symbol;
  };
  std::vector<const Reading*> best;
  for (const Reading& reading : readings) {
    if (cost_of(reading, wanted) != least) {
      continue;
    }
    if (best.empty() || !are_alike(*best.back(), reading)) {
      best.push_back(&reading);
    } else if (reading.sort == nat_sort) {
      best.back() = &reading;
    }
  }
  if (best.size() == 1) {
    return best.front();
  }
  std::vector<Meaning> meanings;
  meanings.reserve(best.size());
  for (const Reading* reading : best) {
    meanings.push_back({reading->instance == any_sort ? reading->sort : reading->instance,
                        reading->candidate.profile});
  }
  report_ambiguity(context_.scope, expression_.nodes[id], meanings);
  return nullptr;
}

void Readings::mention(const Node& node, const Reading& reading) const {
  if (!context_.scope.catalogue().observe) {
    return;
  }
  if (reading.candidate.profile != nullptr) {
    mention_symbol(context_.scope, node.word.span, *reading.candidate.profile);
  } else if (reading.leaf) {
    for_each_subterm(reading.leaf, [&](const Term& part) {
      if (part.is_variable()) {
        const AxiomVariables::Slot& slot = context_.variables[part.variable_id()];
        mention_variable(context_.scope, {slot.name, part.span()}, slot.sort);
      }
    });
  }
}

/// Gives a variable that was declared without a sort the one that its place asks for.
bool Readings::settle_variable(const Term& variable, SortId wanted) {
  AxiomVariables::Slot& slot = context_.variables[variable.variable_id()];
  if (slot.sort == any_sort || (!slot.is_bound && slot.sort == int_sort && wanted == nat_sort)) {
    slot.sort = wanted;
  } else if (!fits(slot.sort, wanted)) {
    report_wrong_sort(context_.scope, "`" + slot.name + "`", {variable.span(), {slot.sort}},
                      {wanted});
    return false;
  }
  return true;
}

Term Readings::build(const Node& node, const Reading& reading,
                     std::span<const Term> arguments) const {
  if (reading.leaf) {
    return reading.leaf;
  }
  if (node.kind == Node::Kind::ascription) {
    return arguments.front();
  }
  if (is_order_test(reading.candidate.profile->builtin) && reading.instance != any_sort) {
    const SymbolId compare = context_.scope.signature().builtin(Builtin::compare);
    return Term::apply(reading.candidate.symbol,
                       {Term::apply(compare, arguments, node.span), Term::integer(0)}, node.span);
  }
  return Term::apply(reading.candidate.symbol, arguments, node.span);
}

} // namespace imi::spec::notation
