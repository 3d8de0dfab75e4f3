#pragma once

#include "engine/checks/termination/orders/order.hpp"
#include "engine/checks/termination/orders/order_shape.hpp"
#include "engine/checks/termination/orders/unary.hpp"

#include <set>

namespace imi::engine::checks::termination {

/// The conditions under which one term is at least as large as another, and larger.
struct Inequality {
  Expr weak;
  Expr strict;
};

/// Unknown interpretations, and the values of terms under them as linear forms.
class AlgebraEncoding {
public:
  AlgebraEncoding(smt::Solver& solver, const Vocabulary& vocabulary, const OrderShape& shape,
                  std::set<SymbolId> maxima);

  Inequality compare(const Term& left, const Term& right);
  Expr regards(SymbolId symbol, std::size_t argument);
  /// In one dimension: the symbol's value is at least that of the argument, and just that.
  Expr is_above(SymbolId symbol, std::size_t argument);
  Expr is_projection(SymbolId symbol, std::size_t argument);

  /// From the solver's model.
  std::map<SymbolId, Interpretation> decode();

private:
  using Matrix = std::vector<Unary>;

  struct Function {
    std::vector<Unary> constant;
    std::vector<Matrix> coefficients{};
    std::vector<Unary> offsets{};
    bool may_be_negative = false;
  };

  struct Form {
    std::vector<Unary> constant;
    std::map<VariableId, Matrix> coefficients{};
  };

  /// A term's value is the greatest of these.
  using Forms = std::vector<Form>;

  const Function& function(SymbolId symbol);
  Unary fresh_constant(bool may_be_negative);
  Matrix fresh_matrix();

  Form plus(Form sum, const Matrix& matrix, const Form& factor);
  Inequality compare(const Form& high, const Form& low);

  const Forms& value(const Term& term);
  Forms value_of_call(const Term& term);
  void merge_constants(Forms& forms);

  smt::Solver& solver_;
  const Vocabulary& vocabulary_;
  const OrderShape& shape_;
  std::set<SymbolId> maxima_;
  UnaryArithmetic constants_;
  UnaryArithmetic coefficients_;
  std::map<SymbolId, Function> functions_;
  std::unordered_map<Term, Forms, spec::TermHash> values_;
};

} // namespace imi::engine::checks::termination
