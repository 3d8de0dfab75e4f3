#pragma once

#include "spec/diagnostic.hpp"
#include "spec/spec.hpp"

#include <functional>

namespace imi::spec::lbnf {

struct ListSort {
  SortId sort = any_sort;
  SymbolId nil = 0;
  SymbolId cons = 0;
};

/// Gives `LIST(X)` for the sort X. It is asked once for each X.
using ListProvider = std::function<ListSort(SortId element)>;

/// Adds the sorts, constructors and grammar of a BNFC grammar (.cf) to a spec, which may hold
/// others already. A category is a sort and a nonterminal of that name; its levels (`Exp1`) are
/// further nonterminals of the same sort. Sets the start symbol if the grammar was empty. Without
/// a provider, it declares the list sorts itself. The caller calls Spec::finish().
void read(const SourcePtr& source, Spec& spec, Diagnostics& diagnostics,
          const ListProvider& list_of = {});

} // namespace imi::spec::lbnf
