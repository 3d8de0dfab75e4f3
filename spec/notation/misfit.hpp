#pragma once

#include "spec/notation/scope.hpp"

#include <span>
#include <string>
#include <vector>

/// Explanations of why a name or a term does not fit its place.
namespace imi::spec::notation {

struct Argument {
  Span span;
  std::vector<SortId> sorts; ///< Those that it could have.
};

struct Meaning {
  SortId sort = any_sort;
  const Symbol* profile = nullptr; ///< Null for a quotation.
};

/// No symbol of the node's name takes these arguments.
void report_misfit(Scope& scope, const Node& node, std::span<const Argument> arguments);
/// `what` has a sort other than those wanted.
Diagnostic& report_wrong_sort(const Scope& scope, const std::string& what, const Argument& found,
                              const std::vector<SortId>& wanted);
void report_ambiguity(const Scope& scope, const Node& node, std::span<const Meaning> meanings);
/// An import's argument names no operation that can stand for the parameter.
void report_unfit_argument(Scope& scope, const Word& argument, const Symbol& formal);
/// `what` is declared at both places.
void report_second(const Scope& scope, const std::string& what, const Location& second,
                   const Location& first);

} // namespace imi::spec::notation
