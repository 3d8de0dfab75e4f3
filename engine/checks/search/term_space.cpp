#include "engine/checks/search/term_space.hpp"

#include "spec/traversal.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Integer;
using spec::SortId;
using spec::Term;

namespace {

constexpr std::size_t max_first_term_size = 32;
constexpr std::size_t max_finite_size = 64;

std::vector<spec::SymbolId> symbols_of(const spec::Signature& signature, Alphabet alphabet) {
  std::vector<spec::SymbolId> symbols;
  for (spec::SymbolId id = 0; id < signature.symbol_count(); ++id) {
    const spec::SymbolKind kind = signature.symbol(id).kind;
    if (kind == spec::SymbolKind::constructor ||
        (kind == spec::SymbolKind::operation && alphabet != Alphabet::constructors)) {
      symbols.push_back(id);
    }
  }
  return symbols;
}

} // namespace

TermSpace::TermSpace(const spec::Spec& spec, Alphabet alphabet)
    : signature_(spec.signature), sorts_(signature_.sort_count()), tuples_(1) {
  for (SortId sort = spec::nat_sort; sort < spec::first_declared_sort; ++sort) {
    sorts_[sort].literals = literals_of(spec, sort);
    sorts_[sort].is_inhabited = true;
  }
  // What fills a lazy argument of a sort that has no finite term, such as the tail of a stream.
  sorts_[spec::any_sort].literals[0] = {
      Term::apply(signature_.builtin(spec::Builtin::error), {Term::string("any term")})};
  const std::vector<spec::SymbolId> symbols = symbols_of(signature_, alphabet);
  find_inhabited_sorts(symbols);
  for (const spec::SymbolId id : symbols) {
    const spec::Symbol& symbol = signature_.symbol(id);
    std::vector<Unknown> arguments;
    for (const spec::Parameter& parameter : symbol.parameters) {
      arguments.push_back({0, parameter});
    }
    const TupleId tuple = add_tuple(arguments);
    sorts_[symbol.result].symbols.emplace_back(id, tuple);
    if (symbol.result == spec::nat_sort) {
      sorts_[spec::int_sort].symbols.emplace_back(id, tuple);
    }
  }
  argument_tuples_ = tuples_.size();
  find_finite_sorts();
}

void TermSpace::find_inhabited_sorts(const std::vector<spec::SymbolId>& symbols) {
  const auto has_a_term = [&](const spec::Parameter& p) { return sorts_[p.sort].is_inhabited; };
  for (bool changed = true; std::exchange(changed, false);) {
    for (const spec::SymbolId id : symbols) {
      const spec::Symbol& symbol = signature_.symbol(id);
      if (!sorts_[symbol.result].is_inhabited &&
          std::all_of(symbol.parameters.begin(), symbol.parameters.end(), has_a_term)) {
        sorts_[symbol.result].is_inhabited = changed = true;
      }
    }
  }
}

void TermSpace::find_finite_sorts() {
  for (bool changed = true; std::exchange(changed, false);) {
    for (Terms& terms : sorts_) {
      if (terms.largest_size || !terms.literals[0].empty() || !terms.is_inhabited) {
        continue;
      }
      std::size_t largest = 0;
      for (const auto& [symbol, tuple] : terms.symbols) {
        largest = std::max(largest, largest_size(tuple).value_or(max_finite_size) + 1);
      }
      if (largest <= max_finite_size) {
        terms.largest_size = largest;
        changed = true;
      }
    }
  }
}

TermSpace::TupleId TermSpace::add_tuple(const std::vector<Unknown>& unknowns) {
  TupleId tuple = 0;
  for (auto unknown = unknowns.rbegin(); unknown != unknowns.rend(); ++unknown) {
    const auto [wanted, lazy] = unknown->parameter;
    const SortId sort = lazy && !sorts_[wanted].is_inhabited ? spec::any_sort : wanted;
    const auto [known, is_new] =
        known_tuples_.emplace(std::tuple(sort, unknown->occurrences, tuple), tuples_.size());
    if (is_new) {
      tuples_.push_back({sort, unknown->occurrences, tuple});
    }
    tuple = known->second;
  }
  return tuple;
}

const Integer& TermSpace::count(TupleId tuple, std::size_t size) {
  count_terms_up_to(size);
  std::vector<TupleId> suffixes{tuple};
  while (suffixes.back() != 0) {
    suffixes.push_back(tuples_[suffixes.back()].rest);
  }
  for (auto suffix = suffixes.rbegin(); suffix != suffixes.rend(); ++suffix) {
    count_tuples_up_to(*suffix, size);
  }
  return tuples_[tuple].counts[size];
}

void TermSpace::count_terms_up_to(std::size_t size) {
  for (std::size_t next = sorts_.front().counts.size(); next <= size; ++next) {
    for (Terms& terms : sorts_) {
      Integer total =
          next > 0 && next <= max_literal_size ? std::ssize(terms.literals[next - 1]) : 0;
      for (const auto& [symbol, tuple] : terms.symbols) {
        total = next > 0 ? total + tuples_[tuple].counts[next - 1] : total;
      }
      terms.counts.push_back(total);
    }
    for (TupleId tuple = 0; tuple < argument_tuples_; ++tuple) {
      count_tuples_up_to(tuple, next);
    }
  }
}

/// Requires the counts of the terms, and of the rest of the tuple.
void TermSpace::count_tuples_up_to(TupleId id, std::size_t size) {
  Tuple& tuple = tuples_[id];
  for (std::size_t next = tuple.counts.size(); next <= size; ++next) {
    Integer total = id == 0 && next == 0 ? 1 : 0;
    for (std::size_t first = 1; id != 0 && first * tuple.occurrences <= next; ++first) {
      total = total + sorts_[tuple.sort].counts[first] *
                          tuples_[tuple.rest].counts[next - first * tuple.occurrences];
    }
    tuple.counts.push_back(total);
  }
}

std::vector<Term> TermSpace::at(TupleId tuple, std::size_t size, Integer index) const {
  std::vector<Term> terms;
  for (; tuple != 0; tuple = tuples_[tuple].rest) {
    const auto& [sort, occurrences, rest, counts] = tuples_[tuple];
    for (std::size_t first = 1;; ++first) {
      const Integer& rests = tuples_[rest].counts[size - first * occurrences];
      const Integer block = sorts_[sort].counts[first] * rests;
      if (index < block) {
        terms.push_back(term_at(sort, first, index / rests));
        index = index % rests;
        size -= first * occurrences;
        break;
      }
      index = index - block;
    }
  }
  return terms;
}

/// The size bounds the recursion.
Term TermSpace::term_at(SortId sort, std::size_t size, Integer index) const {
  const Terms& terms = sorts_[sort];
  if (size <= max_literal_size) {
    const std::vector<Term>& literals = terms.literals[size - 1];
    if (index < std::ssize(literals)) {
      return literals[static_cast<std::size_t>(index.small())];
    }
    index = index - std::ssize(literals);
  }
  for (auto entry = terms.symbols.begin();; ++entry) {
    const Integer& block = tuples_[entry->second].counts[size - 1];
    if (index < block) {
      return Term::apply(entry->first, at(entry->second, size - 1, index));
    }
    index = index - block;
  }
}

std::optional<std::size_t> TermSpace::largest_size(TupleId tuple) const {
  std::size_t total = 0;
  for (; tuple != 0; tuple = tuples_[tuple].rest) {
    const std::optional<std::size_t> largest = sorts_[tuples_[tuple].sort].largest_size;
    if (!largest) {
      return std::nullopt;
    }
    total += *largest * tuples_[tuple].occurrences;
  }
  return total;
}

std::vector<Term> TermSpace::first_terms(SortId sort, std::size_t wanted) {
  std::vector<Term> terms;
  for (std::size_t size = 1; size <= max_first_term_size && terms.size() < wanted; ++size) {
    count_terms_up_to(size);
    for (std::int64_t i = 0; i < sorts_[sort].counts[size] && terms.size() < wanted; ++i) {
      terms.push_back(term_at(sort, size, i));
    }
  }
  return terms;
}

std::size_t TermSpace::size_of(const Term& term) const {
  std::size_t size = term.size();
  spec::for_each_subterm(term, [&](const Term& part) {
    if (!part.is_literal()) {
      return;
    }
    for (const std::vector<Term>& level : sorts_[spec::sort_of(signature_, part)].literals) {
      if (std::find(level.begin(), level.end(), part) != level.end()) {
        break;
      }
      ++size;
    }
  });
  return size;
}

} // namespace imi::engine::checks
