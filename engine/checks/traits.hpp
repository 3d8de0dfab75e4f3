#pragma once

#include "spec/spec.hpp"
#include "spec/traversal.hpp"

#include <functional>
#include <vector>

namespace imi::engine::checks {

/// What evaluating each symbol may involve, in its own axioms or in those that they use.
class Traits {
public:
  explicit Traits(const spec::Spec& spec);

  /// No conditions, `otherwise`, lazy arguments or built-in operations: a textbook rewrite system.
  [[nodiscard]] bool is_plain() const { return is_plain_; }
  /// Whether rewriting the term involves no errors, effects, lazy arguments or tests by a repeated
  /// variable, so that an axiom never has to wait for its arguments.
  [[nodiscard]] bool is_pure(const spec::Term& term) const;
  [[nodiscard]] bool may_raise(spec::SymbolId symbol) const { return may_raise_[symbol]; }
  [[nodiscard]] bool may_raise(const spec::Term& term) const;
  /// Whether the term uses an operation that is partial on purpose, or external.
  [[nodiscard]] bool may_stick(const spec::Term& term) const;
  [[nodiscard]] bool has_effects(const spec::Term& term) const;
  /// Marks the symbols given, and all that their axioms mention.
  [[nodiscard]] std::vector<bool> used_from(std::vector<spec::SymbolId> roots) const;

private:
  const spec::Spec& spec_;
  std::vector<std::vector<spec::SymbolId>> uses_;
  std::vector<bool> may_raise_;
  std::vector<bool> may_stick_;
  std::vector<bool> is_impure_;
  bool is_plain_ = true;
};

/// The parameter at which a subterm stands. Requires a parent.
const spec::Parameter& parameter_of(const spec::Signature& signature, const spec::Visit& visit);
const spec::Parameter& parameter_at(const spec::Signature& signature, const spec::Term& term,
                                    std::span<const std::uint32_t> position);
/// Whether a subterm is a lazy argument.
bool is_lazy(const spec::Signature& signature, const spec::Visit& visit);
/// Marks the variables that the axiom's patterns bind at lazy positions.
std::vector<bool> lazy_variables(const spec::Signature& signature, const spec::Axiom& axiom);
/// Those that occur more than once in the left side.
std::vector<spec::VariableId> repeated_variables(const spec::Axiom& axiom);
/// Whether the term holds only constructors, literals and variables.
bool is_constructor_term(const spec::Signature& signature, const spec::Term& term);
/// Whether the arguments of the axiom's left side are such terms.
bool has_constructor_patterns(const spec::Signature& signature, const spec::Axiom& axiom);

} // namespace imi::engine::checks
