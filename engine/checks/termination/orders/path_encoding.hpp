#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/termination/orders/algebra_encoding.hpp"

namespace imi::engine::checks::termination {

/// Unknown statuses of a weighted path order: a precedence, and which arguments are compared in
/// what order.
class PathEncoding {
public:
  /// Without an algebra, all terms weigh the same.
  PathEncoding(smt::Solver& solver, const Vocabulary& vocabulary, AlgebraEncoding* algebra,
               const Budget& budget)
      : solver_(solver), vocabulary_(vocabulary), algebra_(algebra), budget_(budget),
        levels_(solver, 0, precedence_levels) {}

  Inequality compare(const Term& left, const Term& right);
  Expr compares(SymbolId symbol, std::size_t argument) { return status(symbol).compared[argument]; }

  /// From the solver's model.
  std::map<SymbolId, Status> decode();

private:
  static constexpr int precedence_levels = 10;

  struct UnknownStatus {
    Unary precedence;
    Expr collapses;
    std::vector<std::vector<Expr>> turns; ///< [k][i]: argument i is the k-th to be compared.
    std::vector<Expr> compared;
  };

  const UnknownStatus& status(SymbolId symbol);
  void require_partial_permutation(UnknownStatus& status);
  Inequality compare_precedences(SymbolId high, SymbolId low);
  Inequality compare_afresh(const Term& left, const Term& right);
  Inequality compare_paths(const Term& left, const Term& right);
  Inequality compare_arguments(const Term& left, const Term& right);
  /// What `compare_with` gives for some compared argument of the term.
  Inequality for_some_argument(const Term& term,
                               const std::function<Inequality(const Term&)>& compare_with);

  smt::Solver& solver_;
  const Vocabulary& vocabulary_;
  AlgebraEncoding* algebra_;
  const Budget& budget_;
  UnaryArithmetic levels_;
  std::map<SymbolId, UnknownStatus> statuses_;
  std::map<std::pair<SymbolId, SymbolId>, Inequality> precedences_;
  std::unordered_map<Term, std::unordered_map<Term, Inequality, spec::TermHash>, spec::TermHash>
      results_;
};

} // namespace imi::engine::checks::termination
