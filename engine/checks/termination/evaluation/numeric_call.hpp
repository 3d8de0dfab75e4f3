#pragma once

#include "engine/checks/smt/solver.hpp"
#include "engine/checks/termination/evaluation/calls.hpp"

#include <map>

namespace imi::engine::checks::termination {

/// A number that a call holds: an integer or the length of a string, reached from the call through
/// these symbols and their argument indices. It is 0 where a value has other constructors.
using Measure = std::vector<std::pair<spec::SymbolId, std::size_t>>;

/// Those that show in the arguments of a term.
std::vector<Measure> measures_in(const spec::Signature& signature, const spec::Term& call);

/// A call's numbers and guards as formulas. Whatever arithmetic cannot express, such as the result
/// of an operation, is an unknown of its own, so the formulas allow all that can happen.
class NumericCall {
public:
  NumericCall(const spec::Signature& signature, const Call& call, smt::Solver& solver);

  /// The measure of the call's caller or callee.
  smt::Expr measure(const spec::Term& term, std::span<const Measure::value_type> path);
  /// The guards, and what is known of the numbers that were asked for so far.
  smt::Expr facts() { return solver_.all(facts_); }

private:
  void assume(const spec::Condition& guard);
  smt::Expr unknown_number(bool is_natural);
  smt::Expr number(const spec::Term& term);
  smt::Expr arithmetic(const spec::Term& term, const spec::Symbol& symbol);
  smt::Expr division(spec::Builtin code, smt::Expr a, smt::Expr b);
  smt::Expr truth(const spec::Term& term);
  smt::Expr equality(const spec::Term& a, const spec::Term& b);
  [[nodiscard]] bool is_value(const spec::Term& term) const;
  [[nodiscard]] spec::SortId sort_of(const spec::Term& term) const;

  const spec::Signature& signature_;
  const Call& call_;
  smt::Solver& solver_;
  smt::Expr zero_ = solver_.number(0);
  std::vector<smt::Expr> facts_;
  std::map<std::pair<spec::VariableId, Measure>, smt::Expr> unknowns_;
};

} // namespace imi::engine::checks::termination
