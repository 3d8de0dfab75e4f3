#include "frontend/grammar/precedence.hpp"

#include <algorithm>
#include <numeric>

namespace imi::frontend {
namespace {

enum class Side : std::uint8_t { left, right };

/// For each nonterminal, those whose phrases can stand at one edge of its own, itself included.
BitMatrix find_corners(const Rules& rules, Side side) {
  BitMatrix corners(rules.nonterminal_count(), rules.nonterminal_count());
  std::vector<BitMatrix::Flow> flows;
  for (spec::NonterminalId id = 0; id < rules.nonterminal_count(); ++id) {
    corners.set(id, id);
    for (const RuleId rule : rules.of(id)) {
      const std::vector<Symbol>& symbols = rules[rule].symbols;
      for (std::size_t i = 0; i < symbols.size(); ++i) {
        const Symbol& symbol = symbols[side == Side::left ? i : symbols.size() - 1 - i];
        if (!rules.is_terminal(symbol)) {
          flows.push_back({rules.nonterminal_of(symbol), id});
        }
        if (!rules.is_nullable({&symbol, 1})) {
          break;
        }
      }
    }
  }
  corners.propagate(flows);
  return corners;
}

Winner winner_by_associativity(spec::Associativity left, spec::Associativity right) {
  using spec::Associativity;
  if (left != right && left != Associativity::unspecified && right != Associativity::unspecified) {
    return Winner::undeclared;
  }
  switch (left == Associativity::unspecified ? right : left) {
  case Associativity::left:
    return Winner::left;
  case Associativity::right:
    return Winner::right;
  case Associativity::none:
    return Winner::neither;
  default:
    return Winner::undeclared;
  }
}

} // namespace

Precedence::Precedence(const Rules& rules)
    : rules_(rules), endings_(find_corners(rules, Side::right)), shapes_(rules.size()) {
  const BitMatrix beginnings = find_corners(rules, Side::left);
  find_families(beginnings);
  for (RuleId rule = 0; rule < rules.production_count(); ++rule) {
    const std::vector<Symbol>& symbols = rules[rule].symbols;
    if (symbols.empty()) {
      continue;
    }
    const spec::Production& production = rules.production(rule);
    const bool is_declared = production.priority.has_value() ||
                             production.associativity != spec::Associativity::unspecified;
    const bool ends_in_operand = is_operand(rule, symbols.back(), endings_);
    if (symbols.size() > 1) {
      shapes_[rule] = {.opens_left = is_operand(rule, symbols.front(), beginnings),
                       .opens_right = ends_in_operand,
                       .is_declared = is_declared};
    } else if (is_declared && ends_in_operand) {
      shapes_[rule] = {.opens_right = true, .is_declared = true};
    }
  }
}

void Precedence::find_families(const BitMatrix& beginnings) {
  family_.resize(rules_.nonterminal_count());
  std::iota(family_.begin(), family_.end(), 0U);
  for (RuleId rule = 0; rule < rules_.production_count(); ++rule) {
    const spec::NonterminalId outer = rules_[rule].nonterminal;
    if (!rules_.is_chain(rule) || rules_.grammar().nonterminals[outer].is_generated) {
      continue;
    }
    const spec::NonterminalId inner = rules_.nonterminal_of(rules_[rule].symbols[0]);
    if (beginnings.test(inner, outer) || endings_.test(inner, outer)) {
      const spec::NonterminalId joining = family_[inner];
      const spec::NonterminalId joined = family_[outer];
      std::replace(family_.begin(), family_.end(), joining, joined);
    }
  }
}

bool Precedence::is_operand(RuleId rule, Symbol symbol, const BitMatrix& corners) const {
  if (rules_.is_terminal(symbol)) {
    return false;
  }
  const spec::NonterminalId operand = rules_.nonterminal_of(symbol);
  return are_related(operand, rules_[rule].nonterminal) ||
         corners.test(operand, rules_[rule].nonterminal);
}

bool Precedence::compete(RuleId a, RuleId b) const {
  return a != absent && b != absent && is_declared(a) && is_declared(b) &&
         are_related(rules_[a].nonterminal, rules_[b].nonterminal);
}

Winner Precedence::winner(RuleId left, RuleId right) const {
  if (!compete(left, right) || !opens_right(left) || !opens_left(right)) {
    return Winner::undeclared;
  }
  const spec::Production& a = rules_.production(left);
  const spec::Production& b = rules_.production(right);
  if (left != right && !(a.priority && b.priority)) {
    return Winner::undeclared;
  }
  if (a.priority != b.priority) {
    return a.priority > b.priority ? Winner::left : Winner::right;
  }
  return winner_by_associativity(a.associativity, b.associativity);
}

bool Precedence::bars_before(RuleId inner, RuleId outer) const {
  const Winner result = winner(inner, outer);
  return result == Winner::right || result == Winner::neither;
}

bool Precedence::bars_after(RuleId outer, RuleId inner) const {
  const Winner result = winner(outer, inner);
  return result == Winner::left || result == Winner::neither;
}

bool Precedence::is_inversion(RuleId outer, RuleId inner) const {
  if (!compete(outer, inner)) {
    return false;
  }
  const std::optional<int>& priority = rules_.production(inner).priority;
  return priority && priority < rules_.production(outer).priority;
}

RuleId Precedence::weaker(RuleId outer, RuleId inner) const {
  if (is_declared(outer)) {
    return is_inversion(outer, inner) ? inner : outer;
  }
  const bool related =
      inner != absent && are_related(rules_[outer].nonterminal, rules_[inner].nonterminal);
  return related ? inner : absent;
}

Exposure Precedence::expose(RuleId rule, Exposure first, Exposure last) const {
  if (rules_.is_chain(rule)) {
    return {.left = first.left, .right = weaker(rule, last.right)};
  }
  return {.left = opens_left(rule) ? weaker(rule, first.left) : absent,
          .right = opens_right(rule) ? weaker(rule, last.right) : absent};
}

} // namespace imi::frontend
