#pragma once

#include "spec/load.hpp"
#include "spec/notation/axiom_variables.hpp"

#include <functional>
#include <unordered_set>
#include <vector>

namespace imi::spec::notation {

/// Hands quotations to the front end, whose parser is made only when the first one needs it.
class Quotations {
public:
  /// Without `make_parser`, the grammar had errors, and every quotation fails without a message.
  Quotations(const Spec& spec, std::function<QuotationParser()> make_parser);

  /// One reading for each of the sorts that has one; none after an error. No sorts allow all.
  std::vector<SortedTerm> read(Span text, const std::vector<SortId>& sorts, const Scope& scope,
                               AxiomVariables& variables);

  /// Whether some nonterminal or token class has the sort.
  [[nodiscard]] bool is_in_grammar(SortId sort) const;

private:
  const Spec& spec_;
  std::function<QuotationParser()> make_parser_;
  QuotationParser parser_;
  std::unordered_set<SortId> grammar_sorts_;
};

} // namespace imi::spec::notation
