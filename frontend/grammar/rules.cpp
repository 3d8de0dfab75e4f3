#include "frontend/grammar/rules.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

namespace imi::frontend {

Rules::Rules(const spec::Grammar& grammar)
    : grammar_(grammar), rules_(grammar.productions.size()),
      alternatives_(grammar.nonterminals.size()),
      first_literal_(first_token_class + static_cast<Symbol>(grammar.tokens.size())) {
  number_symbols();
  in_use_.resize(symbol_count());
  for (RuleId rule = 0; rule < production_count(); ++rule) {
    if (!production(rule).is_internal) {
      alternatives_[rules_[rule].nonterminal].push_back(rule);
      for (const Symbol symbol : rules_[rule].symbols) {
        in_use_[symbol] = true;
      }
    }
  }
  for (spec::NonterminalId start = 0; start < nonterminal_count(); ++start) {
    rules_.push_back({.nonterminal = start, .symbols = {symbol_of(start)}});
  }
  find_nullable();
  find_first();
}

void Rules::number_symbols() {
  using Kind = spec::GrammarSymbol::Kind;
  std::unordered_map<std::string, Symbol> numbers;
  const auto number_of = [&](const std::string& text) {
    const auto [place, is_new] =
        numbers.try_emplace(grammar_.keywords_in_any_case ? spec::fold_case(text) : text,
                            first_literal_ + static_cast<Symbol>(literals_.size()));
    if (is_new) {
      literals_.push_back(spec::normalise_name(text));
    }
    return place->second;
  };
  for (RuleId id = 0; id < production_count(); ++id) {
    Rule& rule = rules_[id];
    rule.nonterminal = production(id).nonterminal;
    for (const spec::GrammarSymbol& symbol : production(id).symbols) {
      rule.symbols.push_back(symbol.kind == Kind::literal ? number_of(symbol.text)
                                                          : first_token_class + symbol.index);
      rule.has_glue = rule.has_glue || symbol.glued;
    }
    for (const std::string& text : production(id).not_before) {
      rule.not_before.push_back(number_of(text));
    }
  }

  // Only now is it known where the nonterminals' numbers start.
  terminal_count_ = first_literal_ + static_cast<Symbol>(literals_.size());
  for (RuleId id = 0; id < production_count(); ++id) {
    const auto& symbols = production(id).symbols;
    for (std::size_t i = 0; i < symbols.size(); ++i) {
      if (symbols[i].kind == Kind::nonterminal) {
        rules_[id].symbols[i] = symbol_of(symbols[i].index);
      }
    }
  }
}

void Rules::find_nullable() {
  nullable_.resize(symbol_count());
  for (bool grew = true; grew;) {
    grew = false;
    for (spec::NonterminalId id = nonterminal_count(); id-- > 0;) {
      if (!nullable_[symbol_of(id)] && std::any_of(of(id).begin(), of(id).end(), [&](RuleId rule) {
            return is_nullable(rules_[rule].symbols);
          })) {
        nullable_[symbol_of(id)] = true;
        grew = true;
      }
    }
  }
}

void Rules::find_first() {
  first_ = BitMatrix(nonterminal_count(), terminal_count_);
  std::vector<BitMatrix::Flow> flows;
  for (spec::NonterminalId id = 0; id < nonterminal_count(); ++id) {
    for (const RuleId rule : of(id)) {
      for (const Symbol symbol : rules_[rule].symbols) {
        if (is_terminal(symbol)) {
          first_.set(id, symbol);
        } else {
          flows.push_back({nonterminal_of(symbol), id});
        }
        if (!nullable_[symbol]) {
          break;
        }
      }
    }
  }
  first_.propagate(flows);
}

bool Rules::accepts(Symbol symbol, spec::SortId sort) const {
  if (is_terminal(symbol) && !is_token_class(symbol)) {
    return false;
  }
  const spec::SortId own = is_terminal(symbol) ? token_class(symbol).sort
                                               : grammar_.nonterminals[nonterminal_of(symbol)].sort;
  return sort == own || sort == spec::any_sort || (sort == spec::nat_sort && own == spec::int_sort);
}

std::string Rules::name(Symbol symbol) const {
  if (is_literal(symbol)) {
    return literal(symbol) == "\n" ? "the end of the line" : fmt::format("\"{}\"", literal(symbol));
  }
  if (is_token_class(symbol)) {
    return token_class(symbol).name;
  }
  return is_terminal(symbol) ? "the end of the text"
                             : grammar_.nonterminals[nonterminal_of(symbol)].name;
}

bool Rules::is_nullable(std::span<const Symbol> symbols) const {
  return std::all_of(symbols.begin(), symbols.end(),
                     [&](Symbol symbol) { return nullable_[symbol]; });
}

void Rules::add_first(std::span<const Symbol> symbols, BitMatrix& sets, std::size_t row) const {
  for (const Symbol symbol : symbols) {
    if (is_terminal(symbol)) {
      sets.set(row, symbol);
    } else {
      sets.unite(row, first_, nonterminal_of(symbol));
    }
    if (!nullable_[symbol]) {
      return;
    }
  }
}

} // namespace imi::frontend
