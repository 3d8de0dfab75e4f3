#pragma once

#include "spec/notation/scope.hpp"

/// Tells LoadOptions::observe, if there is one, what the name at a span means.
namespace imi::spec::notation {

void mention_module(const Scope& scope, Span span, const Instance& module);
void mention_sort(const Scope& scope, Span span, SortId id);
/// A class is declared at its pattern.
void mention_token(const Scope& scope, Span span, const TokenClass& token);
void mention_symbol(const Scope& scope, Span span, const Symbol& symbol);
void mention_variable(const Scope& scope, const Word& name, SortId sort);

} // namespace imi::spec::notation
