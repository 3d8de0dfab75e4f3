#pragma once

#include "spec/notation/binder.hpp"
#include "spec/notation/readings.hpp"

#include <optional>
#include <utility>

namespace imi::spec::notation {

/// Turns one item's expressions into terms. Whatever had an error, which is reported, is null.
class SortChecker {
public:
  SortChecker(Scope& scope, Quotations& quotations, AxiomVariables::Use use)
      : scope_(scope), variables_(scope, use), context_{scope, variables_, quotations},
        binder_(scope, variables_) {}

  /// An axiom that had errors has no right side, but keeps its left side if that was sound.
  Axiom axiom(const Equation& equation);
  Axiom law(const Equation& equation);
  /// `head(variable) = result`; the sort is the result's.
  std::pair<Axiom, SortId> definition(SymbolId head, const Word& variable,
                                      const Expression& result);

  SortedTerm term(const Expression& expression);
  /// Two terms of one sort.
  std::pair<Term, Term> comparison(const Expression& left, const Expression& right);

private:
  using Role = Readings::Role;

  std::optional<SortId> common_sort(const Readings& first, const Readings& second);
  Term resolve_as(Readings& readings, SortId wanted, const std::string& what);
  bool check_head(const Term& left);
  bool add_premise(const Premise& premise, std::vector<Condition>& conditions);
  bool add_premises(const Equation& equation, Axiom& axiom);
  Axiom finish(const Equation& equation, Axiom axiom);

  Scope& scope_;
  AxiomVariables variables_;
  Readings::Context context_;
  Binder binder_;
  /// After a faulty pattern, it is not known which variables are bound.
  bool knows_bindings_ = true;
};

} // namespace imi::spec::notation
