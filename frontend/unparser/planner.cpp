#include "frontend/unparser/planner.hpp"

#include <algorithm>

namespace imi::frontend {

Planner::Planner(const Parser& parser)
    : parser_(parser), rules_(parser.rules), wrappers_(rules_.nonterminal_count()),
      renames_(rules_.nonterminal_count(), rules_.nonterminal_count()), trails_(renames_),
      has_brackets_(rules_.nonterminal_count()), is_restricted_(rules_.terminal_count()) {
  for (RuleId rule = 0; rule < rules_.production_count(); ++rule) {
    classify(rule);
    for (Symbol next = 0; next < rules_.terminal_count(); ++next) {
      is_restricted_[next] = is_restricted_[next] || !may_precede(rule, next);
    }
  }
  for (auto& [head, rules] : builders_) {
    const auto rank = [&](RuleId rule) {
      return std::pair(!rules_.production(rule).is_internal, rules_.production(rule).action.size());
    };
    std::stable_sort(rules.begin(), rules.end(),
                     [&](RuleId a, RuleId b) { return rank(a) > rank(b); });
  }
  find_descendants();
  find_brackets();
}

void Planner::find_descendants() {
  const Precedence& precedence = parser_.precedence;
  std::vector<BitMatrix::Flow> chains;
  std::vector<BitMatrix::Flow> trails;
  for (spec::NonterminalId outer = 0; outer < rules_.nonterminal_count(); ++outer) {
    renames_.set(outer, outer);
    trails_.set(outer, outer);
    for (const RuleId rule : rules_.of(outer)) {
      for (const Symbol last : precedence.last_symbols(rule)) {
        if (rules_.is_terminal(last) || precedence.is_declared(rule)) {
          continue;
        }
        const BitMatrix::Flow flow{rules_.nonterminal_of(last), outer};
        if (rules_.is_chain(rule)) {
          chains.push_back(flow);
        }
        if (rules_.is_chain(rule) || !precedence.are_related(flow.from, outer)) {
          trails.push_back(flow);
        }
      }
    }
  }
  renames_.propagate(chains);
  trails_.propagate(trails);
}

void Planner::find_brackets() {
  const auto& nonterminals = rules_.grammar().nonterminals;
  for (spec::NonterminalId inner = 0; inner < nonterminals.size(); ++inner) {
    const auto closes = [&](RuleId rule) { return rules_.is_literal(rules_[rule].symbols.back()); };
    if (std::any_of(wrappers_[inner].begin(), wrappers_[inner].end(), closes)) {
      for (spec::NonterminalId outer = 0; outer < nonterminals.size(); ++outer) {
        if (renames_.test(outer, inner) && nonterminals[outer].sort == nonterminals[inner].sort) {
          has_brackets_[outer] = true;
        }
      }
    }
  }
}

void Planner::classify(RuleId rule) {
  const spec::Term& action = rules_.production(rule).action;
  const std::vector<Symbol>& symbols = rules_[rule].symbols;
  const auto parts = std::count_if(symbols.begin(), symbols.end(),
                                   [&](Symbol symbol) { return !rules_.is_literal(symbol); });
  if (std::ssize(spec::variables_of(action)) != parts) {
    return; // The term does not tell what a dropped part was.
  }
  if (action.is_variable()) {
    wrappers_[rules_[rule].nonterminal].push_back(rule);
  } else if (action.is_application()) {
    builders_[action.symbol()].push_back(rule);
  }
}

std::optional<Plan> Planner::plan(const spec::Term& term, Symbol nonterminal,
                                  const Surroundings& around) const {
  std::optional<Plan> found = search(term, nonterminal, around);
  return found ? found : search(term, nonterminal, {});
}

/// Dijkstra's search through the rules that leave no node, whose cost is their literals. What is
/// left of a cheapest way is a cheapest way, so only its first rule is needed.
std::optional<Plan> Planner::search(const spec::Term& term, Symbol nonterminal,
                                    const Surroundings& around) const {
  struct Way {
    Symbol symbol;
    Surroundings around;
    RuleId first;
    std::pair<std::size_t, std::size_t> cost; ///< Literals, then rules.
  };
  std::vector<Way> ways{{nonterminal, around, absent, {}}};
  for (std::size_t done = 0; done < ways.size(); ++done) {
    const auto current = ways.begin() + static_cast<std::ptrdiff_t>(done);
    std::iter_swap(current, std::min_element(current, ways.end(), [](const Way& a, const Way& b) {
                     return a.cost < b.cost;
                   }));
    const Way way = *current;
    if (std::any_of(ways.begin(), current, [&](const Way& other) {
          return other.symbol == way.symbol && other.around == way.around;
        })) {
      continue;
    }
    if (rules_.is_terminal(way.symbol)) {
      return Plan{way.first, {term}};
    }
    if (std::optional<Plan> direct = build(term, way.symbol, way.around)) {
      return way.first == absent ? direct : Plan{way.first, {term}};
    }
    for (const RuleId rule : wrappers_[rules_.nonterminal_of(way.symbol)]) {
      const std::vector<Symbol>& symbols = rules_[rule].symbols;
      const auto part = std::find_if(symbols.begin(), symbols.end(),
                                     [&](Symbol symbol) { return !rules_.is_literal(symbol); });
      if (fits(rule, way.around)) {
        ways.push_back({*part,
                        within(rule, static_cast<std::size_t>(part - symbols.begin()), way.around),
                        way.first == absent ? rule : way.first,
                        {way.cost.first + symbols.size() - 1, way.cost.second + 1}});
      }
    }
  }
  return std::nullopt;
}

std::optional<Plan> Planner::build(const spec::Term& term, Symbol nonterminal,
                                   const Surroundings& around) const {
  const auto candidates = term.is_application() ? builders_.find(term.symbol()) : builders_.end();
  if (candidates == builders_.end()) {
    return std::nullopt;
  }
  for (const RuleId rule : candidates->second) {
    Plan candidate{rule};
    if (rules_.symbol_of(rules_[rule].nonterminal) == nonterminal && fits(rule, around) &&
        spec::match(rules_.production(rule).action, term, candidate.parts) &&
        (!is_restricted_[around.next] || ends_safely(candidate, around.next))) {
      return candidate;
    }
  }
  return std::nullopt;
}

bool Planner::fits(RuleId rule, const Surroundings& around) const {
  const Precedence& precedence = parser_.precedence;
  return !precedence.bars_before(rule, around.right) && !precedence.bars_after(around.left, rule) &&
         !are_ambiguous(rule, around.right) &&
         (rules_.grammar().shift_wins || !are_ambiguous(around.left, rule));
}

/// A phrase that can be bracketed answers for those at its end that cannot.
bool Planner::ends_safely(Plan last, Symbol next) const {
  if (!has_brackets_[rules_[last.rule].nonterminal]) {
    return true;
  }
  while (may_precede(last.rule, next)) {
    const std::vector<Symbol>& symbols = rules_[last.rule].symbols;
    if (symbols.empty() || rules_.is_terminal(symbols.back()) ||
        has_brackets_[rules_.nonterminal_of(symbols.back())]) {
      return true;
    }
    std::optional<Plan> inner = search(last.parts.back(), symbols.back(), {});
    if (!inner) {
      return true;
    }
    last = std::move(*inner);
  }
  return false;
}

bool Planner::may_precede(RuleId rule, Symbol next) const {
  const std::vector<Symbol>& barred = rules_[rule].not_before;
  return std::find(barred.begin(), barred.end(), next) == barred.end() &&
         (rules_.is_chain(rule) || !parser_.table.displaced.test(rule, next));
}

/// Whether either operator could take the other as its operand, and nothing says which does.
bool Planner::are_ambiguous(RuleId left, RuleId right) const {
  const Precedence& precedence = parser_.precedence;
  if (left == absent || right == absent || !precedence.opens_right(left) ||
      !precedence.opens_left(right) || precedence.winner(left, right) != Winner::undeclared ||
      !renames_.test(rules_.nonterminal_of(rules_[right].symbols[0]), rules_[left].nonterminal)) {
    return false;
  }
  const std::span<const Symbol> last = precedence.last_symbols(left);
  return std::any_of(last.begin(), last.end(), [&](Symbol symbol) {
    return !rules_.is_terminal(symbol) &&
           trails_.test(rules_.nonterminal_of(symbol), rules_[right].nonterminal);
  });
}

Surroundings Planner::within(RuleId rule, std::size_t position, const Surroundings& around) const {
  const Precedence& precedence = parser_.precedence;
  const std::vector<Symbol>& symbols = rules_[rule].symbols;
  Surroundings inner;
  if (position == 0) {
    inner.left = rules_.is_chain(rule) || precedence.opens_left(rule) ? around.left : absent;
    inner.right = precedence.opens_left(rule) ? rule : absent;
  }
  if (position + 1 < symbols.size()) {
    const Symbol next = symbols[position + 1];
    inner.next = rules_.is_terminal(next) ? next : invalid_token;
    return inner;
  }
  inner.next = around.next;
  inner.left = precedence.opens_right(rule) ? rule : inner.left;
  inner.right = rules_.is_chain(rule) || precedence.opens_right(rule) ? around.right : absent;
  return inner;
}

} // namespace imi::frontend
