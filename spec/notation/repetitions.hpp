#pragma once

#include "spec/notation/declarations.hpp"
#include "spec/spec.hpp"

#include <map>
#include <string>
#include <utility>

namespace imi::spec::notation {

/// Requires a token or a nonterminal.
SortId sort_of(const Grammar& grammar, const GrammarSymbol& symbol);
/// `nil` and `cons` of the prelude's list sort, or `none` and `some` of its option sort.
std::pair<SymbolId, SymbolId> empty_and_full(const Signature& signature, SortId sort);

/// Generates the nonterminals behind `X?`, `X*`, `X+` and separated lists, each once.
class Repetitions {
public:
  Repetitions(Spec& spec, Declarations& declarations) : spec_(spec), declarations_(declarations) {}

  GrammarSymbol symbol_for(const Scope& scope, const GrammarSymbol& element, const Part& part);

private:
  void add_productions(const Scope& scope, const GrammarSymbol& element, const Part& part,
                       const GrammarSymbol& whole);

  Spec& spec_;
  Declarations& declarations_;
  std::map<std::string, NonterminalId> by_name_;
};

} // namespace imi::spec::notation
