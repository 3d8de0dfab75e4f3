#pragma once

#include "engine/checks/smt/solver.hpp"
#include "engine/checks/termination/order.hpp"
#include "engine/checks/termination/order_shape.hpp"

#include <set>

namespace imi::engine::checks::termination {

using smt::Expr;

/// The conditions under which one term is at least as large as another, and larger.
struct Inequality {
  Expr weak;
  Expr strict;
};

/// Unknown interpretations. Constants are integers of the solver's, while coefficients are small
/// and written in unary as Booleans, so that the arithmetic stays linear.
class AlgebraEncoding {
public:
  AlgebraEncoding(smt::Solver& solver, const Alphabet& alphabet, const OrderShape& shape,
                  std::set<SymbolId> maxima)
      : solver_(solver), alphabet_(alphabet), shape_(shape), maxima_(std::move(maxima)) {}

  Inequality compare(const Term& left, const Term& right);
  Expr regards(SymbolId symbol, std::size_t argument);
  /// In one dimension: the symbol's value is at least that of the argument, and just that.
  Expr is_above(SymbolId symbol, std::size_t argument);
  Expr is_projection(SymbolId symbol, std::size_t argument);

  /// From the solver's model.
  std::map<SymbolId, Interpretation> decode();

private:
  /// Element k says that the number is above k.
  using Unary = std::vector<Expr>;
  using Matrix = std::vector<Unary>;

  struct Function {
    std::vector<Expr> constant;
    std::vector<Matrix> coefficients{};
    std::vector<Expr> offsets{};
    bool may_be_negative = false;
  };

  struct Form {
    std::vector<Expr> constant;
    std::map<VariableId, Matrix> coefficients{};
  };

  /// A term's value is the greatest of these.
  using Forms = std::vector<Form>;

  const Function& function(SymbolId symbol);
  Expr fresh_constant(bool may_be_negative);
  Matrix fresh_matrix();

  Unary add(const Unary& a, const Unary& b);
  Unary multiply(const Unary& a, const Unary& b);
  Expr at_least(const Unary& a, const Unary& b);
  Form plus(Form sum, const Matrix& matrix, const Form& factor);
  Inequality compare(const Form& high, const Form& low);

  const Forms& value(const Term& term);
  Forms value_of_call(const Term& term);
  void merge_constants(Forms& forms);

  smt::Solver& solver_;
  const Alphabet& alphabet_;
  const OrderShape& shape_;
  std::set<SymbolId> maxima_;
  Expr zero_ = solver_.number(0);
  std::map<SymbolId, Function> functions_;
  std::unordered_map<Term, Forms, spec::TermHash> values_;
};

} // namespace imi::engine::checks::termination
