#include "engine/checks/confluence/relative_termination.hpp"

#include <algorithm>
#include <map>

// Rule removal by monotone polynomial interpretations over the numbers from 2. If no rule makes the
// value grow, those that make it fall can be used only finitely often, and are removed.
// Commutativity and distributivity call for products, so the interpretations come from a short menu
// and not from a solver of linear constraints.

namespace imi::engine::checks::confluence {

namespace {

constexpr std::size_t max_monomials = 200;
constexpr std::size_t max_degree = 16;
constexpr std::size_t max_comparisons = 20'000;

/// The coefficient of each product of variables. Empty if it grew too large.
using Polynomial = std::map<std::vector<spec::VariableId>, spec::Integer>;

Polynomial sum_of(Polynomial a, const Polynomial& b) {
  if (a.empty() || b.empty()) {
    return {};
  }
  for (const auto& [monomial, coefficient] : b) {
    a[monomial] = a[monomial] + coefficient;
  }
  return a;
}

Polynomial product_of(const Polynomial& a, const Polynomial& b) {
  constexpr std::size_t max_bits = 256;
  if (a.size() * b.size() > max_monomials) {
    return {};
  }
  Polynomial product;
  for (const auto& [first, p] : a) {
    for (const auto& [second, q] : b) {
      std::vector<spec::VariableId> monomial(first.size() + second.size());
      if (monomial.size() > max_degree || p.bit_length() > max_bits) {
        return {};
      }
      std::merge(first.begin(), first.end(), second.begin(), second.end(), monomial.begin());
      product[monomial] = product[monomial] + p * q;
    }
  }
  return product;
}

/// The sum or product of the arguments, with one of them perhaps taken twice, plus a constant.
struct Shape {
  enum class Twice : std::uint8_t { none, first, last };
  bool is_product = false;
  Twice twice = Twice::none;
  int constant = 0;

  [[nodiscard]] Polynomial operator()(std::span<const Polynomial> arguments) const {
    const auto combine = [&](const Polynomial& a, const Polynomial& b) {
      return is_product ? product_of(a, b) : sum_of(a, b);
    };
    Polynomial value = arguments.empty() ? Polynomial{{{}, 2}} : arguments.front();
    for (std::size_t i = 1; i < arguments.size(); ++i) {
      value = combine(value, arguments[i]);
    }
    if (twice != Twice::none) {
      value = combine(value, twice == Twice::first ? arguments.front() : arguments.back());
    }
    return sum_of(value, {{{}, constant}});
  }
};

std::vector<Shape> shapes_for(std::size_t arity) {
  using enum Shape::Twice;
  if (arity == 0) {
    return {{}, {false, none, 1}, {false, none, 30}};
  }
  if (arity == 1) {
    return {{}, {false, none, 1}, {false, none, 3}, {false, first}, {true, first}};
  }
  return {{}, {false, none, 1}, {true}, {false, first}, {false, last}, {true, first}, {true, last}};
}

enum class Change : std::uint8_t { may_grow, never_grows, falls };

/// Backtracks over the shapes, and tests each rule as soon as all its symbols have one.
class InterpretationSearch {
public:
  /// The first rule is to fall.
  InterpretationSearch(std::vector<Rule> rules, std::size_t& comparisons)
      : rules_(std::move(rules)), comparisons_(comparisons) {
    for (std::size_t index = 0; index < rules_.size(); ++index) {
      std::size_t last = 0;
      for (const Term& side : {rules_[index].left, rules_[index].right}) {
        spec::for_each_subterm(side, [&](const Term& term) {
          last = term.is_application() ? std::max(last, slot_of(term)) : last;
        });
      }
      slots_[last].ready_rules.push_back(index);
    }
  }

  bool find(std::size_t next = 0) {
    if (next == slots_.size()) {
      return true;
    }
    Slot& slot = slots_[next];
    const auto is_oriented = [&](std::size_t index) {
      return change_by(rules_[index]) >= (index == 0 ? Change::falls : Change::never_grows);
    };
    for (const Shape& shape : shapes_for(slot.arity)) {
      slot.shape = shape;
      if (++comparisons_ < max_comparisons && next < max_term_size &&
          std::all_of(slot.ready_rules.begin(), slot.ready_rules.end(), is_oriented) &&
          find(next + 1)) {
        return true;
      }
    }
    return false;
  }

  Change change_by(const Rule& rule) {
    ++comparisons_;
    Polynomial difference = value_of(rule.left);
    const Polynomial right = value_of(rule.right);
    if (difference.empty() || right.empty()) {
      return Change::may_grow;
    }
    for (const auto& [monomial, coefficient] : right) {
      if ((difference[monomial] = difference[monomial] - coefficient) < 0) {
        return Change::may_grow;
      }
    }
    return difference[{}] > 0 ? Change::falls : Change::never_grows;
  }

private:
  struct Slot {
    std::size_t arity = 0;
    Shape shape{};
    std::vector<std::size_t> ready_rules{};
  };

  std::size_t slot_of(const Term& application) {
    const auto [entry, is_new] = slot_by_symbol_.emplace(application.symbol(), slots_.size());
    if (is_new) {
      slots_.push_back({application.arguments().size()});
    }
    return entry->second;
  }

  /// A variable x is read as x + 2, so that comparing coefficients is enough.
  Polynomial value_of(const Term& root) {
    return spec::fold<Polynomial>(root, [&](const Term& term, std::span<Polynomial> arguments) {
      if (term.is_application()) {
        return slots_[slot_of(term)].shape(arguments);
      }
      return term.is_variable() ? Polynomial{{{}, 2}, {{term.variable_id()}, 1}}
                                : Polynomial{{{}, 2}};
    });
  }

  std::vector<Rule> rules_;
  std::size_t& comparisons_;
  std::vector<Slot> slots_;
  std::unordered_map<spec::SymbolId, std::size_t> slot_by_symbol_;
};

} // namespace

bool terminates_relative_to(std::vector<Rule> strict, const std::vector<Rule>& weak,
                            const Budget& budget) {
  std::size_t comparisons = 0;
  for (std::size_t failures = 0; failures < strict.size() && !budget.exhausted();) {
    std::vector<Rule> all = strict;
    all.insert(all.end(), weak.begin(), weak.end());
    InterpretationSearch search(std::move(all), comparisons);
    if (search.find()) {
      std::erase_if(strict,
                    [&](const Rule& rule) { return search.change_by(rule) == Change::falls; });
      failures = 0;
    } else if (comparisons >= max_comparisons) {
      break;
    } else {
      std::rotate(strict.begin(), strict.begin() + 1, strict.end());
      ++failures;
    }
  }
  return strict.empty();
}

} // namespace imi::engine::checks::confluence
