#pragma once

#include "spec/axiom.hpp"
#include "spec/notation/axiom_variables.hpp"

#include <vector>

namespace imi::spec::notation {

/// Follows the variables through an axiom, in the order in which it is carried out, and brings its
/// patterns into the form that Axiom promises.
class Binder {
public:
  Binder(const Scope& scope, AxiomVariables& variables) : scope_(scope), variables_(variables) {}

  /// Binds the variables of a pattern that matches terms of the sort. What matching alone cannot
  /// test is appended to the conditions: that an INT is a NAT, and `n + 1`.
  Term bind(const Term& pattern, SortId sort, std::vector<Condition>& conditions);
  /// Checks that a term's variables are bound, and that `caught` has a `catch`.
  void use(const Term& term);

  [[nodiscard]] bool failed() const { return failed_; }

private:
  /// The number at `place` must be at least `offset`, and `variable` is what is left of it.
  struct Remainder {
    Term place;
    SortId sort;
    Term variable;
    Term offset;
  };

  void bind_variable(const Term& variable, Parameter position);
  void bind_builtin(const Term& call, SortId sort);
  void use_variable(const Term& variable, SortId wanted);
  void add_conditions(const Remainder& remainder, const Term& whole,
                      std::vector<Condition>& conditions);
  void fail(Span span, std::string message);

  const Scope& scope_;
  AxiomVariables& variables_;
  std::vector<Remainder> remainders_;
  bool failed_ = false;
};

} // namespace imi::spec::notation
