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
    shapes_[rule] = shape_of(rule, beginnings);
  }
}

Precedence::Shape Precedence::shape_of(RuleId rule, const BitMatrix& beginnings) const {
  const std::vector<Symbol>& symbols = rules_[rule].symbols;
  const spec::Production& production = rules_.production(rule);
  const bool is_declared = production.priority.has_value() ||
                           production.associativity != spec::Associativity::unspecified;
  const std::span<const Symbol> last = last_symbols(rule);
  const bool ends_in_operand = std::any_of(
      last.begin(), last.end(), [&](Symbol symbol) { return is_operand(rule, symbol, endings_); });
  if (symbols.size() < 2) {
    return {.opens_right = is_declared && ends_in_operand,
            .is_declared = is_declared && ends_in_operand};
  }
  const auto has_this_sign = [&](RuleId other) {
    const std::vector<Symbol>& infix = rules_[other].symbols;
    return infix.size() == 3 && infix[1] == symbols[0] && is_operand(other, infix[0], beginnings);
  };
  const std::vector<RuleId>& others = rules_.of(rules_[rule].nonterminal);
  const bool opens_left = is_operand(rule, symbols[0], beginnings);
  const bool is_binary = symbols.size() == 2 && is_declared && ends_in_operand;
  return {.opens_left = opens_left,
          .opens_right = ends_in_operand,
          .is_declared = is_declared,
          .juxtaposes = is_binary && opens_left,
          .looks_infix =
              is_binary && !opens_left && std::any_of(others.begin(), others.end(), has_this_sign)};
}

std::span<const Symbol> Precedence::last_symbols(RuleId rule) const {
  const std::span<const Symbol> symbols = rules_[rule].symbols;
  std::size_t count = std::min<std::size_t>(1, symbols.size());
  while (count < symbols.size() && rules_.is_nullable(symbols.last(count))) {
    ++count;
  }
  return symbols.last(count);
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
  return result == Winner::left || result == Winner::neither ||
         (is_weaker(inner, outer) && shapes_[outer].juxtaposes && shapes_[inner].looks_infix);
}

bool Precedence::is_weaker(RuleId rule, RuleId other) const {
  return compete(rule, other) && rules_.production(rule).priority &&
         rules_.production(rule).priority < rules_.production(other).priority;
}

RuleId Precedence::weaker(RuleId outer, RuleId inner) const {
  if (is_declared(outer)) {
    return is_weaker(inner, outer) ? inner : outer;
  }
  const bool related =
      inner != absent && are_related(rules_[outer].nonterminal, rules_[inner].nonterminal);
  return related ? inner : absent;
}

Exposure Precedence::expose(RuleId rule, Exposure first, Exposure last) const {
  if (rules_.is_chain(rule)) {
    return {.left = first.left, .right = weaker(rule, last.right)};
  }
  return {.left = opens_left(rule) || shapes_[rule].looks_infix ? weaker(rule, first.left) : absent,
          .right = opens_right(rule) ? weaker(rule, last.right) : absent};
}

} // namespace imi::frontend
