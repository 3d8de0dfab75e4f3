#include "engine/checks/termination/orders/algebra_encoding.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

constexpr int coefficient_ceiling = 5;
constexpr int least_constant = -2;
/// A sum of maxima has a form for each choice of their operands.
constexpr std::size_t max_forms = 64;

} // namespace

AlgebraEncoding::AlgebraEncoding(smt::Solver& solver, const Vocabulary& vocabulary,
                                 const OrderShape& shape, std::set<SymbolId> maxima)
    : solver_(solver), vocabulary_(vocabulary), shape_(shape), maxima_(std::move(maxima)),
      constants_(solver, shape.negative_constants ? least_constant : 0, shape.ceiling),
      coefficients_(solver, 0, coefficient_ceiling) {}

Unary AlgebraEncoding::fresh_constant(bool may_be_negative) {
  return constants_.fresh(may_be_negative ? least_constant : 0, shape_.ceiling - 1);
}

AlgebraEncoding::Matrix AlgebraEncoding::fresh_matrix() {
  Matrix matrix;
  while (matrix.size() < shape_.dimension * shape_.dimension) {
    const int least = shape_.monotone && matrix.empty() ? 1 : 0;
    matrix.push_back(coefficients_.fresh(least, shape_.largest_coefficient));
  }
  return matrix;
}

const AlgebraEncoding::Function& AlgebraEncoding::function(SymbolId symbol) {
  const auto [entry, is_new] = functions_.try_emplace(symbol);
  Function& function = entry->second;
  if (!is_new) {
    return function;
  }
  const std::size_t arity = vocabulary_.arity(symbol);
  const bool is_maximum = maxima_.contains(symbol);
  // Each negative sum doubles the forms of the sums above it, so only unary ones are allowed.
  function.may_be_negative = shape_.negative_constants && !is_maximum && arity == 1;
  for (std::size_t row = 0; row < shape_.dimension; ++row) {
    function.constant.push_back(fresh_constant(function.may_be_negative));
  }
  for (std::size_t index = 0; index < arity; ++index) {
    function.coefficients.push_back(fresh_matrix());
    if (is_maximum) {
      function.offsets.push_back(fresh_constant(shape_.negative_constants));
    }
  }
  return function;
}

AlgebraEncoding::Form AlgebraEncoding::plus(Form sum, const Matrix& matrix, const Form& factor) {
  const std::size_t size = shape_.dimension;
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t k = 0; k < size; ++k) {
      const Unary& entry = matrix[row * size + k];
      sum.constant[row] =
          constants_.add(sum.constant[row], constants_.multiply(entry, factor.constant[k]));
      for (const auto& [variable, coefficient] : factor.coefficients) {
        Matrix& total = sum.coefficients.try_emplace(variable, size * size).first->second;
        for (std::size_t column = 0; column < size; ++column) {
          Unary& cell = total[row * size + column];
          cell = coefficients_.add(cell,
                                   coefficients_.multiply(entry, coefficient[k * size + column]));
        }
      }
    }
  }
  return sum;
}

const AlgebraEncoding::Forms& AlgebraEncoding::value(const Term& term) {
  if (const auto known = values_.find(term); known != values_.end()) {
    return known->second;
  }
  if (!term.is_variable()) {
    Forms forms = value_of_call(term);
    return values_[term] = std::move(forms);
  }
  Matrix identity(shape_.dimension * shape_.dimension);
  for (std::size_t index = 0; index < shape_.dimension; ++index) {
    identity[index * shape_.dimension + index] = {1};
  }
  return values_[term] = {{std::vector<Unary>(shape_.dimension), {{term.variable_id(), identity}}}};
}

AlgebraEncoding::Forms AlgebraEncoding::value_of_call(const Term& term) {
  const Function& root = function(term.symbol());
  Forms forms{{root.constant}};
  for (std::size_t index = 0; index < term.arguments().size(); ++index) {
    const Forms bases =
        root.offsets.empty() ? std::exchange(forms, {}) : Forms{Form{{root.offsets[index]}}};
    for (const Form& base : bases) {
      for (const Form& argument : value(term[index])) {
        forms.push_back(plus(base, root.coefficients[index], argument));
      }
    }
    if (forms.size() > max_forms) {
      throw TooLarge{};
    }
  }
  if (root.may_be_negative) {
    forms.push_back({{Unary{}}});
  }
  merge_constants(forms);
  return forms;
}

void AlgebraEncoding::merge_constants(Forms& forms) {
  const auto has_variables = [](const Form& form) { return !form.coefficients.empty(); };
  const auto first = std::stable_partition(forms.begin(), forms.end(), has_variables);
  while (forms.end() - first > 1) {
    first->constant[0] = constants_.maximum(first->constant[0], forms.back().constant[0]);
    forms.pop_back();
  }
}

Inequality AlgebraEncoding::compare(const Form& high, const Form& low) {
  std::vector<Expr> conditions;
  for (const auto& [variable, matrix] : low.coefficients) {
    const auto own = high.coefficients.find(variable);
    for (std::size_t cell = 0; cell < matrix.size(); ++cell) {
      conditions.push_back(coefficients_.at_least(
          own == high.coefficients.end() ? Unary{} : own->second[cell], matrix[cell]));
    }
  }
  for (std::size_t row = 0; row < shape_.dimension; ++row) {
    conditions.push_back(constants_.at_least(high.constant[row], low.constant[row]));
  }
  const Expr weak = solver_.all(conditions);
  return {weak, solver_.all({weak, constants_.at_least(high.constant[0], low.constant[0], 1)})};
}

Inequality AlgebraEncoding::compare(const Term& left, const Term& right) {
  std::vector<Expr> all_weak;
  std::vector<Expr> all_strict;
  for (const Form& low : value(right)) {
    std::vector<Expr> weak;
    std::vector<Expr> strict;
    for (const Form& high : value(left)) {
      const Inequality inequality = compare(high, low);
      weak.push_back(inequality.weak);
      strict.push_back(inequality.strict);
    }
    all_weak.push_back(solver_.any(weak));
    all_strict.push_back(solver_.any(strict));
  }
  return {solver_.all(all_weak), solver_.all(all_strict)};
}

Expr AlgebraEncoding::regards(SymbolId symbol, std::size_t argument) {
  std::vector<Expr> positive;
  for (const Unary& entry : function(symbol).coefficients[argument]) {
    positive.push_back(coefficients_.reaches(entry, 1));
  }
  return solver_.any(positive);
}

Expr AlgebraEncoding::is_above(SymbolId symbol, std::size_t argument) {
  const Function& root = function(symbol);
  const Unary& added = root.offsets.empty() ? root.constant[0] : root.offsets[argument];
  return solver_.all({regards(symbol, argument), constants_.reaches(added, 0)});
}

Expr AlgebraEncoding::is_projection(SymbolId symbol, std::size_t argument) {
  const Function& root = function(symbol);
  std::vector<Expr> excesses{constants_.reaches(root.constant[0], 1)};
  for (std::size_t index = 0; index < root.coefficients.size(); ++index) {
    excesses.push_back(
        coefficients_.reaches(root.coefficients[index][0], index == argument ? 2 : 1));
  }
  for (const Unary& offset : root.offsets) {
    excesses.push_back(constants_.reaches(offset, 1));
  }
  return solver_.all({is_above(symbol, argument), solver_.negation(solver_.any(excesses))});
}

std::map<SymbolId, Interpretation> AlgebraEncoding::decode() {
  const auto numbers = [&](const std::vector<Unary>& unknowns) {
    Numbers values;
    for (const Unary& unknown : unknowns) {
      values.emplace_back(constants_.value(unknown));
    }
    return values;
  };
  std::map<SymbolId, Interpretation> interpretations;
  for (const auto& [symbol, function] : functions_) {
    Interpretation found{numbers(function.constant), {}, numbers(function.offsets)};
    for (const Matrix& matrix : function.coefficients) {
      found.coefficients.push_back(numbers(matrix));
    }
    interpretations.emplace(symbol, std::move(found));
  }
  return interpretations;
}

} // namespace imi::engine::checks::termination
