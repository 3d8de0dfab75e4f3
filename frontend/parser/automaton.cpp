#include "frontend/parser/automaton.hpp"

#include "spec/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <tuple>
#include <unordered_map>

namespace imi::frontend {
namespace {

/// Builds the states by the subset construction. Each kernel item has a lookahead set, and so has
/// each nonterminal that a state predicts. The construction notes how the sets flow into one
/// another, and one propagation at the end fills them all.
class AutomatonBuilder {
public:
  AutomatonBuilder(const Rules& rules, const Precedence& precedence)
      : rules_(rules), precedence_(precedence), predictions_(rules.nonterminal_count()),
        predicted_in_(rules.size(), absent) {}

  Table build() {
    for (spec::NonterminalId start = 0; start < rules_.nonterminal_count(); ++start) {
      state_for({static_cast<char32_t>(rules_.entry(start)), 0});
    }
    Table table;
    for (state_ = 0; state_ < kernels_.size(); ++state_) {
      table.states.push_back(expand());
    }
    table.lookaheads = BitMatrix(set_count_, rules_.terminal_count());
    for (spec::NonterminalId start = 0; start < rules_.nonterminal_count(); ++start) {
      table.lookaheads.set(kernels_[start].first_set, end_of_text);
    }
    for (const Seed& seed : seeds_) {
      rules_.add_first(seed.symbols, table.lookaheads, seed.set);
    }
    table.lookaheads.propagate(flows_);
    return table;
  }

private:
  /// A rule and a dot for each item, as a string because strings have a hash.
  using KernelKey = std::u32string;

  struct Kernel {
    const KernelKey* items;
    std::uint32_t first_set;
  };
  struct Item {
    Symbol next; ///< Absent in a complete item.
    RuleId rule;
    std::uint32_t dot;
    std::uint32_t set;
  };
  struct Prediction {
    StateId state = absent;
    RuleId operand_of = absent;
    std::uint32_t set = 0;
  };
  struct Seed {
    std::span<const Symbol> symbols;
    std::uint32_t set;
  };

  StateId state_for(const KernelKey& key) {
    const auto [place, is_new] = states_.try_emplace(key, static_cast<StateId>(kernels_.size()));
    if (is_new) {
      kernels_.push_back({&place->first, set_count_});
      set_count_ += static_cast<std::uint32_t>(key.size() / 2);
    }
    return place->second;
  }

  State expand() {
    State state;
    items_.clear();
    const Kernel kernel = kernels_[state_];
    for (std::size_t i = 0; i < kernel.items->size(); i += 2) {
      const RuleId rule = (*kernel.items)[i];
      const std::uint32_t dot = (*kernel.items)[i + 1];
      const Symbol next = add_item(rule, dot, kernel.first_set + static_cast<std::uint32_t>(i / 2));
      if (next == absent) {
        continue;
      }
      state.continuations.push_back({rule, dot});
      state.needs_glue = state.needs_glue && rules_.is_glued(rule, dot);
      if (!rules_.is_terminal(next)) {
        const bool is_last = dot + 1 == rules_[rule].symbols.size();
        predict(rules_.nonterminal_of(next),
                is_last && precedence_.is_declared(rule) ? rule : absent);
      }
    }
    count_items();
    add_actions(state);
    return state;
  }

  Symbol add_item(RuleId rule, std::uint32_t dot, std::uint32_t set) {
    const std::vector<Symbol>& symbols = rules_[rule].symbols;
    items_.push_back({dot < symbols.size() ? symbols[dot] : absent, rule, dot, set});
    return items_.back().next;
  }

  /// Adds the closure's items. Those that would begin the last operand of an operator that bars
  /// them are left out, so after `a * b` there is no shift of `+`.
  void predict(spec::NonterminalId root, RuleId root_operand_of) {
    pending_.assign(1, {root, root_operand_of});
    while (!pending_.empty()) {
      const auto [nonterminal, operand_of] = pending_.back();
      pending_.pop_back();
      Prediction& prediction = predictions_[nonterminal];
      if (prediction.state != state_) {
        prediction = {.state = state_, .set = set_count_++};
      } else if (prediction.operand_of == absent || prediction.operand_of == operand_of) {
        continue;
      }
      prediction.operand_of = operand_of;
      for (const RuleId rule : rules_.of(nonterminal)) {
        if (!precedence_.bars_after(operand_of, rule)) {
          predict_rule(rule, operand_of, prediction.set);
        }
      }
    }
  }

  void predict_rule(RuleId rule, RuleId operand_of, std::uint32_t set) {
    if (predicted_in_[rule] != state_) {
      predicted_in_[rule] = state_;
      add_item(rule, 0, set);
    }
    const std::vector<Symbol>& symbols = rules_[rule].symbols;
    if (!symbols.empty() && !rules_.is_terminal(symbols[0])) {
      const spec::NonterminalId first = rules_.nonterminal_of(symbols[0]);
      const bool related = precedence_.are_related(first, rules_[rule].nonterminal);
      pending_.emplace_back(first, related ? operand_of : absent);
    }
  }

  void count_items() {
    item_count_ += items_.size();
    if (item_count_ > max_table_items) {
      spec::refuse_at_limit(
          rules_.grammar().nonterminals.front().location,
          fmt::format("the grammar needs a parse table of more than {} items", max_table_items));
    }
  }

  void add_actions(State& state) {
    std::sort(items_.begin(), items_.end(), [](const Item& a, const Item& b) {
      return std::tie(a.next, a.rule, a.dot) < std::tie(b.next, b.rule, b.dot);
    });
    for (auto item = items_.begin(); item != items_.end();) {
      if (item->next == absent) {
        // A set of its own, since the table's builder takes terminals out of it.
        flows_.push_back({item->set, set_count_});
        state.reductions.push_back({item->rule, set_count_++});
        ++item;
        continue;
      }
      const auto end = std::find_if(item, items_.end(),
                                    [&](const Item& other) { return other.next != item->next; });
      state.transitions.push_back({item->next, advance({item, end})});
      item = end;
    }
  }

  /// The state that items with the same next symbol lead to.
  StateId advance(std::span<const Item> items) {
    key_.clear();
    for (const Item& item : items) {
      key_.push_back(item.rule);
      key_.push_back(item.dot + 1);
    }
    const StateId target = state_for(key_);
    std::uint32_t target_set = kernels_[target].first_set;
    for (const Item& item : items) {
      flows_.push_back({item.set, target_set++});
      if (!rules_.is_terminal(item.next)) {
        const std::uint32_t follow = predictions_[rules_.nonterminal_of(item.next)].set;
        const auto rest = std::span(rules_[item.rule].symbols).subspan(item.dot + 1);
        seeds_.push_back({rest, follow});
        if (rules_.is_nullable(rest)) {
          flows_.push_back({item.set, follow});
        }
      }
    }
    return target;
  }

  const Rules& rules_;
  const Precedence& precedence_;
  std::unordered_map<KernelKey, StateId> states_;
  std::vector<Kernel> kernels_;
  std::uint32_t set_count_ = 0;
  std::size_t item_count_ = 0;
  std::vector<Seed> seeds_;
  std::vector<BitMatrix::Flow> flows_;

  // The state being expanded.
  StateId state_ = 0;
  std::vector<Item> items_;
  std::vector<Prediction> predictions_;
  std::vector<StateId> predicted_in_;
  std::vector<std::pair<spec::NonterminalId, RuleId>> pending_;
  KernelKey key_;
};

} // namespace

Table build_automaton(const Rules& rules, const Precedence& precedence) {
  return AutomatonBuilder(rules, precedence).build();
}

} // namespace imi::frontend
