#include "engine/checks/termination/algebra_encoding.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

/// A computed coefficient saturates here; on a right side, that counts as infinite.
constexpr std::size_t unary_digits = 5;
/// A sum of maxima has a form for each choice of their operands.
constexpr std::size_t max_forms = 64;

} // namespace

Expr AlgebraEncoding::fresh_constant(bool may_be_negative) {
  const Expr constant = solver_.fresh_integer();
  if (!may_be_negative) {
    solver_.require(solver_.less_equal(zero_, constant));
  }
  return constant;
}

AlgebraEncoding::Matrix AlgebraEncoding::fresh_matrix() {
  Matrix matrix(shape_.dimension * shape_.dimension);
  if (shape_.monotone) {
    matrix[0].push_back(solver_.truth(true));
  }
  for (Unary& entry : matrix) {
    while (entry.size() < shape_.largest_coefficient) {
      const Expr digit = solver_.fresh_boolean();
      if (!entry.empty()) {
        solver_.require(solver_.implies(digit, entry.back()));
      }
      entry.push_back(digit);
    }
  }
  return matrix;
}

const AlgebraEncoding::Function& AlgebraEncoding::function(SymbolId symbol) {
  const auto [entry, is_new] = functions_.try_emplace(symbol);
  Function& function = entry->second;
  if (!is_new) {
    return function;
  }
  const std::size_t arity = alphabet_.arity(symbol);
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

AlgebraEncoding::Unary AlgebraEncoding::add(const Unary& a, const Unary& b) {
  Unary sum;
  for (std::size_t total = 1; total <= std::min(a.size() + b.size(), unary_digits); ++total) {
    std::vector<Expr> ways;
    for (std::size_t part = total - std::min(total, b.size()); part <= std::min(total, a.size());
         ++part) {
      ways.push_back(solver_.all({part == 0 ? solver_.truth(true) : a[part - 1],
                                  part == total ? solver_.truth(true) : b[total - part - 1]}));
    }
    sum.push_back(solver_.any(ways));
  }
  return sum;
}

AlgebraEncoding::Unary AlgebraEncoding::multiply(const Unary& a, const Unary& b) {
  Unary product;
  for (std::size_t total = 1; total <= std::min(a.size() * b.size(), unary_digits); ++total) {
    std::vector<Expr> ways;
    for (std::size_t factor = 1; factor <= std::min(total, a.size()); ++factor) {
      if (const std::size_t other = (total + factor - 1) / factor; other <= b.size()) {
        ways.push_back(solver_.all({a[factor - 1], b[other - 1]}));
      }
    }
    product.push_back(solver_.any(ways));
  }
  return product;
}

Expr AlgebraEncoding::at_least(const Unary& a, const Unary& b) {
  std::vector<Expr> digits;
  for (std::size_t k = 0; k < b.size(); ++k) {
    const bool is_known = k < a.size() && k + 1 < unary_digits;
    digits.push_back(solver_.implies(b[k], is_known ? a[k] : solver_.truth(false)));
  }
  return solver_.all(digits);
}

AlgebraEncoding::Form AlgebraEncoding::plus(Form sum, const Matrix& matrix, const Form& factor) {
  const std::size_t size = shape_.dimension;
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t k = 0; k < size; ++k) {
      const Unary& entry = matrix[row * size + k];
      for (const Expr digit : entry) {
        sum.constant[row] =
            solver_.add(sum.constant[row], solver_.choice(digit, factor.constant[k], zero_));
      }
      for (const auto& [variable, coefficient] : factor.coefficients) {
        Matrix& total = sum.coefficients.try_emplace(variable, size * size).first->second;
        for (std::size_t column = 0; column < size; ++column) {
          Unary& cell = total[row * size + column];
          cell = add(cell, multiply(entry, coefficient[k * size + column]));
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
    identity[index * shape_.dimension + index] = {solver_.truth(true)};
  }
  return values_[term] = {{std::vector(shape_.dimension, zero_), {{term.variable_id(), identity}}}};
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
    forms.push_back({{zero_}});
  }
  merge_constants(forms);
  return forms;
}

void AlgebraEncoding::merge_constants(Forms& forms) {
  const auto has_variables = [](const Form& form) { return !form.coefficients.empty(); };
  const auto first = std::stable_partition(forms.begin(), forms.end(), has_variables);
  while (forms.end() - first > 1) {
    Expr& greatest = first->constant[0];
    const Expr other = forms.back().constant[0];
    greatest = solver_.choice(solver_.less_equal(other, greatest), greatest, other);
    forms.pop_back();
  }
}

Inequality AlgebraEncoding::compare(const Form& high, const Form& low) {
  std::vector<Expr> conditions;
  for (const auto& [variable, matrix] : low.coefficients) {
    const auto own = high.coefficients.find(variable);
    for (std::size_t cell = 0; cell < matrix.size(); ++cell) {
      conditions.push_back(
          at_least(own == high.coefficients.end() ? Unary{} : own->second[cell], matrix[cell]));
    }
  }
  for (std::size_t row = 0; row < shape_.dimension; ++row) {
    conditions.push_back(solver_.less_equal(low.constant[row], high.constant[row]));
  }
  const Expr weak = solver_.all(conditions);
  return {weak, solver_.all({weak, solver_.less(low.constant[0], high.constant[0])})};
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
    positive.push_back(entry[0]);
  }
  return solver_.any(positive);
}

Expr AlgebraEncoding::is_above(SymbolId symbol, std::size_t argument) {
  const Function& root = function(symbol);
  const Expr added = root.offsets.empty() ? root.constant[0] : root.offsets[argument];
  return solver_.all({regards(symbol, argument), solver_.less_equal(zero_, added)});
}

Expr AlgebraEncoding::is_projection(SymbolId symbol, std::size_t argument) {
  const Function& root = function(symbol);
  std::vector<Expr> conditions{is_above(symbol, argument),
                               solver_.less_equal(root.constant[0], zero_)};
  for (std::size_t index = 0; index < root.coefficients.size(); ++index) {
    const Unary most = index == argument ? Unary{solver_.truth(true)} : Unary{};
    conditions.push_back(at_least(most, root.coefficients[index][0]));
  }
  for (const Expr offset : root.offsets) {
    conditions.push_back(solver_.less_equal(offset, zero_));
  }
  return solver_.all(conditions);
}

std::map<SymbolId, Interpretation> AlgebraEncoding::decode() {
  const auto numbers = [&](const std::vector<Expr>& unknowns) {
    Numbers values;
    for (const Expr unknown : unknowns) {
      values.push_back(solver_.value(unknown));
    }
    return values;
  };
  std::map<SymbolId, Interpretation> interpretations;
  for (const auto& [symbol, function] : functions_) {
    Interpretation found{numbers(function.constant), {}, numbers(function.offsets)};
    for (const Matrix& matrix : function.coefficients) {
      Numbers& entries = found.coefficients.emplace_back();
      for (const Unary& entry : matrix) {
        entries.emplace_back(
            std::ranges::count_if(entry, [&](Expr digit) { return solver_.holds(digit); }));
      }
    }
    interpretations.emplace(symbol, std::move(found));
  }
  return interpretations;
}

} // namespace imi::engine::checks::termination
