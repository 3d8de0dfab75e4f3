#pragma once

#include "spec/term.hpp"

#include <optional>
#include <vector>

namespace imi::spec {

/// Indexed by variable. A variable whose term is null, or that lies past the end, is unbound.
/// Nothing here looks at sorts.
using Substitution = std::vector<Term>;

/// Each once, in order of first occurrence.
std::vector<VariableId> variables_of(const Term& term);
/// One more than the greatest variable; 0 for a ground term.
VariableId variable_bound(const Term& term);
bool occurs_in(VariableId variable, const Term& term);
/// Whether no variable occurs twice.
bool is_linear(const Term& term);

Term substitute(const Term& term, const Substitution& substitution);
/// Adds `offset` to each variable. An offset of variable_bound(other) renames apart from `other`.
Term shift_variables(const Term& term, VariableId offset);

/// Extends `bindings` so that they make `pattern` equal to `subject`, whose own variables count as
/// constants. After a failure, some bindings may have been added.
bool match(const Term& pattern, const Term& subject, Substitution& bindings);
std::optional<Substitution> match(const Term& pattern, const Term& subject);

/// A quick test that takes each occurrence of a variable for a fresh one: false only if the terms
/// have different heads at some position.
bool may_unify(const Term& a, const Term& b);
/// Extends an idempotent `unifier` to the most general one that also makes `a` and `b` equal.
/// After a failure, some bindings may have been added.
bool unify(const Term& a, const Term& b, Substitution& unifier);
std::optional<Substitution> unify(const Term& a, const Term& b);

} // namespace imi::spec
