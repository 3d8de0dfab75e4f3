#pragma once

#include "engine/checks/search/goal.hpp"
#include "engine/checks/search/literals.hpp"
#include "spec/spec.hpp"

#include <map>
#include <optional>
#include <vector>

namespace imi::engine::checks {

enum class Alphabet : std::uint8_t { constructors, constructors_and_operations };

/// Numbers the well-sorted ground terms of each size, and tuples of them, without listing them.
/// Listing in order, drawing at random and splitting between threads or processes are then all a
/// choice of numbers.
class TermSpace {
public:
  using TupleId = std::size_t;

  TermSpace(const spec::Spec& spec, Alphabet alphabet);

  TupleId add_tuple(const std::vector<Unknown>& unknowns);
  /// Of the tuples whose terms have this size in all.
  const spec::Integer& count(TupleId tuple, std::size_t size);
  /// Requires `index < count(tuple, size)`. Threads may share this call.
  [[nodiscard]] std::vector<spec::Term> at(TupleId tuple, std::size_t size,
                                           spec::Integer index) const;
  /// Nothing if there are infinitely many, or more than a search tries.
  [[nodiscard]] std::optional<std::size_t> largest_size(TupleId tuple) const;
  /// The first few terms of a sort, smallest first.
  std::vector<spec::Term> first_terms(spec::SortId sort, std::size_t wanted);
  /// A literal may count as more than one node.
  [[nodiscard]] std::size_t size_of(const spec::Term& term) const;

private:
  /// A tuple is a first term and a tuple of the rest. Number 0 is the empty one.
  struct Tuple {
    spec::SortId sort = spec::any_sort;
    std::size_t occurrences = 1;
    TupleId rest = 0;
    std::vector<spec::Integer> counts{};
  };
  struct Terms {
    LiteralsBySize literals;
    std::vector<std::pair<spec::SymbolId, TupleId>> symbols;
    std::vector<spec::Integer> counts;
    std::optional<std::size_t> largest_size;
    bool is_inhabited = false;
  };

  void find_inhabited_sorts(const std::vector<spec::SymbolId>& symbols);
  void find_finite_sorts();
  void count_terms_up_to(std::size_t size);
  void count_tuples_up_to(TupleId tuple, std::size_t size);
  [[nodiscard]] spec::Term term_at(spec::SortId sort, std::size_t size, spec::Integer index) const;

  const spec::Signature& signature_;
  std::vector<Terms> sorts_;
  std::vector<Tuple> tuples_;
  std::map<std::tuple<spec::SortId, std::size_t, TupleId>, TupleId> known_tuples_;
  TupleId argument_tuples_ = 0; ///< How many of the first tuples are some symbol's arguments.
};

} // namespace imi::engine::checks
