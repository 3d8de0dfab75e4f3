#include "engine/checks/termination/orders/order.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace imi::engine::checks::termination {
namespace {

bool is_zero(const Numbers& numbers) {
  return numbers == Numbers(numbers.size());
}

/// `2`, `(1 0)`, or `(1 0; 1 1)`.
std::string numbers_text(const Numbers& numbers, std::size_t dimension) {
  std::string text;
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    text += index == 0 ? "" : index % dimension == 0 ? "; " : " ";
    text += numbers[index].to_string();
  }
  return dimension == 1 ? text : fmt::format("({})", text);
}

std::string sum_text(const std::vector<std::string>& products, const Numbers& constant) {
  const std::size_t dimension = constant.size();
  const std::string sum = fmt::format("{}", fmt::join(products, " + "));
  if (products.empty() || is_zero(constant)) {
    return products.empty() ? numbers_text(constant, dimension) : sum;
  }
  return constant[0] < 0 ? fmt::format("{} - {}", sum, (0 - constant[0]).to_string())
                         : fmt::format("{} + {}", sum, numbers_text(constant, dimension));
}

std::string function_text(const Interpretation& function, std::size_t dimension) {
  const bool is_sum = function.offsets.empty();
  spec::Integer floor = is_sum ? 0 : function.constant[0];
  std::vector<std::string> parts;
  for (std::size_t index = 0; index < function.coefficients.size(); ++index) {
    const Numbers& coefficient = function.coefficients[index];
    if (is_zero(coefficient)) {
      floor = is_sum ? floor : std::max(floor, function.offsets[index]);
      continue;
    }
    const std::string product = fmt::format(
        "{}x{}", coefficient == Numbers{1} ? "" : numbers_text(coefficient, dimension), index + 1);
    parts.push_back(is_sum ? product : sum_text({product}, {function.offsets[index]}));
  }
  if (is_sum && function.constant[0] >= 0) {
    return sum_text(parts, function.constant);
  }
  if (is_sum) {
    parts = {sum_text(parts, function.constant)};
  }
  return parts.empty() ? floor.to_string()
                       : fmt::format("max({}, {})", fmt::join(parts, ", "), floor.to_string());
}

/// `f(x2, x1) > g = h(x1)`, each symbol with the arguments that are compared.
std::string precedence_text(const Order& order, const Vocabulary& vocabulary) {
  std::vector<std::pair<SymbolId, Status>> ranked(order.statuses.begin(), order.statuses.end());
  std::erase_if(ranked, [](const auto& entry) { return entry.second.collapses; });
  std::ranges::stable_sort(ranked, std::greater<>(),
                           [](const auto& entry) { return entry.second.precedence; });
  std::string text;
  for (std::size_t index = 0; index < ranked.size(); ++index) {
    const auto& [symbol, status] = ranked[index];
    if (index > 0) {
      text += status.precedence == ranked[index - 1].second.precedence ? " = " : " > ";
    }
    std::vector<std::string> arguments;
    for (const std::size_t argument : status.arguments) {
      arguments.push_back(fmt::format("x{}", argument + 1));
    }
    text += vocabulary.name(symbol);
    text += arguments.empty() ? "" : fmt::format("({})", fmt::join(arguments, ", "));
  }
  return text;
}

} // namespace

std::string describe(const Order& order, const Vocabulary& vocabulary) {
  std::vector<std::string> parts;
  for (const auto& [symbol, function] : order.interpretations) {
    parts.push_back(fmt::format("[{}] = {}", vocabulary.name(symbol),
                                function_text(function, order.dimension)));
  }
  for (const auto& [symbol, status] : order.statuses) {
    if (status.collapses) {
      parts.push_back(
          fmt::format("{} read as x{}", vocabulary.name(symbol), status.arguments.front() + 1));
    }
  }
  if (!order.statuses.empty()) {
    parts.push_back("the precedence " + precedence_text(order, vocabulary));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

} // namespace imi::engine::checks::termination
