#include "engine/checks/termination/orders/order.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

using spec::Integer;

bool all_at_least(const Numbers& a, const Numbers& b) {
  return std::ranges::equal(a, b, std::greater_equal<>());
}

bool all_natural(const Numbers& numbers) {
  return all_at_least(numbers, Numbers(numbers.size()));
}

/// `constant + Σ coefficient · variable`
struct LinearForm {
  Numbers constant;
  std::map<VariableId, Numbers> coefficients{};

  [[nodiscard]] bool covers(const LinearForm& other) const {
    return all_at_least(constant, other.constant) &&
           std::ranges::all_of(other.coefficients, [&](const auto& entry) {
             const auto own = coefficients.find(entry.first);
             return all_at_least(own == coefficients.end() ? Numbers(entry.second.size())
                                                           : own->second,
                                 entry.second);
           });
  }
};

/// A term's value is the greatest of these.
using LinearForms = std::vector<LinearForm>;

void include_form(LinearForms& forms, LinearForm form) {
  if (std::ranges::none_of(forms, [&](const LinearForm& other) { return other.covers(form); })) {
    std::erase_if(forms, [&](const LinearForm& other) { return form.covers(other); });
    forms.push_back(std::move(form));
  }
}

class Comparer {
public:
  explicit Comparer(const Order& order) : order_(order), dimension_(order.dimension) {}

  Comparison compare(const Term& left, const Term& right) {
    if (left == right) {
      return Comparison::at_least;
    }
    if (const Term* part = collapsed(left)) {
      return compare(*part, right);
    }
    if (const Term* part = collapsed(right)) {
      return compare(left, *part);
    }
    const std::pair key(left.identity(), right.identity());
    if (const auto known = results_.find(key); known != results_.end()) {
      return known->second;
    }
    Comparison result = compare_values(left, right);
    if (result == Comparison::at_least && !order_.statuses.empty()) {
      result = compare_paths(left, right);
    }
    return results_[key] = result;
  }

private:
  [[nodiscard]] const Term* collapsed(const Term& term) const {
    if (term.is_variable() || order_.statuses.empty()) {
      return nullptr;
    }
    const Status& status = order_.statuses.at(term.symbol());
    return status.collapses ? &term[status.arguments.front()] : nullptr;
  }

  /// Adds `matrix · factor` to `sum`; these two are both vectors or both matrices.
  void add_product(Numbers& sum, const Numbers& matrix, const Numbers& factor) const {
    const std::size_t columns = factor.size() / dimension_;
    sum.resize(factor.size());
    for (std::size_t row = 0; row < dimension_; ++row) {
      for (std::size_t column = 0; column < columns; ++column) {
        for (std::size_t k = 0; k < dimension_; ++k) {
          Integer& entry = sum[row * columns + column];
          entry = entry + matrix[row * dimension_ + k] * factor[k * columns + column];
        }
      }
    }
  }

  [[nodiscard]] LinearForm plus(LinearForm sum, const Numbers& matrix,
                                const LinearForm& factor) const {
    add_product(sum.constant, matrix, factor.constant);
    for (const auto& [variable, coefficient] : factor.coefficients) {
      add_product(sum.coefficients[variable], matrix, coefficient);
    }
    return sum;
  }

  const LinearForms& value(const Term& term) {
    if (const Term* part = collapsed(term)) {
      return value(*part);
    }
    if (const auto known = values_.find(term); known != values_.end()) {
      return known->second;
    }
    LinearForms forms = term.is_variable() ? value_of_variable(term) : value_of_call(term);
    return values_[term] = std::move(forms);
  }

  [[nodiscard]] LinearForms value_of_variable(const Term& term) const {
    Numbers identity(dimension_ * dimension_);
    for (std::size_t index = 0; index < dimension_; ++index) {
      identity[index * dimension_ + index] = 1;
    }
    return {{Numbers(dimension_), {{term.variable_id(), identity}}}};
  }

  LinearForms value_of_call(const Term& term) {
    const Interpretation& function = order_.interpretations.at(term.symbol());
    LinearForms forms{{function.constant}};
    for (std::size_t index = 0; index < term.arguments().size(); ++index) {
      const bool is_sum = function.offsets.empty();
      const LinearForms bases =
          is_sum ? std::exchange(forms, {}) : LinearForms{{Numbers{function.offsets[index]}}};
      for (const LinearForm& base : bases) {
        for (const LinearForm& argument : value(term[index])) {
          include_form(forms, plus(base, function.coefficients[index], argument));
        }
      }
    }
    include_form(forms, {Numbers(dimension_)});
    return forms;
  }

  Comparison compare_values(const Term& left, const Term& right) {
    if (dimension_ == 0) {
      return Comparison::at_least;
    }
    Comparison worst = Comparison::greater;
    for (const LinearForm& low : value(right)) {
      Comparison best = Comparison::unknown;
      for (const LinearForm& high : value(left)) {
        if (high.covers(low)) {
          best = std::max(best, high.constant[0] > low.constant[0] ? Comparison::greater
                                                                   : Comparison::at_least);
        }
      }
      worst = std::min(worst, best);
    }
    return worst;
  }

  Comparison compare_paths(const Term& left, const Term& right) {
    if (left.is_variable()) {
      return Comparison::unknown;
    }
    const Status& high = order_.statuses.at(left.symbol());
    for (const std::size_t index : high.arguments) {
      if (compare(left[index], right) != Comparison::unknown) {
        return Comparison::greater;
      }
    }
    if (right.is_variable()) {
      return Comparison::unknown;
    }
    const Status& low = order_.statuses.at(right.symbol());
    const auto is_below = [&](std::size_t index) {
      return compare(left, right[index]) == Comparison::greater;
    };
    if (high.precedence < low.precedence || !std::ranges::all_of(low.arguments, is_below)) {
      return Comparison::unknown;
    }
    if (high.precedence > low.precedence) {
      return Comparison::greater;
    }
    for (std::size_t k = 0; k < low.arguments.size(); ++k) {
      const Comparison result = k < high.arguments.size()
                                    ? compare(left[high.arguments[k]], right[low.arguments[k]])
                                    : Comparison::unknown;
      if (result != Comparison::at_least) {
        return result;
      }
    }
    return high.arguments.size() > low.arguments.size() ? Comparison::greater
                                                        : Comparison::at_least;
  }

  const Order& order_;
  std::size_t dimension_;
  std::unordered_map<Term, LinearForms, spec::TermHash> values_;
  std::map<std::pair<const void*, const void*>, Comparison> results_;
};

} // namespace

bool Order::is_well_formed() const {
  const auto is_weakly_monotone = [&](const auto& entry) {
    const Interpretation& function = entry.second;
    return std::ranges::all_of(function.coefficients, all_natural) &&
           (dimension == 1 || (function.offsets.empty() && all_natural(function.constant)));
  };
  // A path order takes a term to be above its compared arguments, so its value must be too.
  const auto is_weakly_simple = [&](const auto& entry) {
    const Status& status = entry.second;
    if (status.collapses) {
      return status.arguments.size() == 1;
    }
    return dimension == 0 || std::ranges::all_of(status.arguments, [&](std::size_t index) {
             const Interpretation& function = interpretations.at(entry.first);
             return dimension == 1 && function.coefficients[index][0] >= 1 &&
                    (function.offsets.empty() ? function.constant[0] : function.offsets[index]) >=
                        0;
           });
  };
  return std::ranges::all_of(interpretations, is_weakly_monotone) &&
         std::ranges::all_of(statuses, is_weakly_simple);
}

bool Order::is_monotone() const {
  return dimension > 0 && statuses.empty() &&
         std::ranges::all_of(interpretations, [](const auto& entry) {
           const Interpretation& function = entry.second;
           return function.offsets.empty() && all_natural(function.constant) &&
                  std::ranges::all_of(function.coefficients,
                                      [](const Numbers& matrix) { return matrix[0] >= 1; });
         });
}

bool Order::regards(SymbolId symbol, std::size_t argument) const {
  if (!statuses.empty()) {
    const Status& status = statuses.at(symbol);
    const bool compared = std::ranges::count(status.arguments, argument) > 0;
    if (compared || status.collapses) {
      return compared;
    }
  }
  return dimension > 0 && std::ranges::any_of(interpretations.at(symbol).coefficients[argument],
                                              [](const Integer& entry) { return entry != 0; });
}

Comparison Order::compare(const Term& left, const Term& right) const {
  return Comparer(*this).compare(left, right);
}

} // namespace imi::engine::checks::termination
