#include "engine/specialiser/patterns.hpp"

namespace imi::engine {

bool Patterns::is_code(Value value) const {
  if (!value.is_constant() || !value.has_header()) {
    return false;
  }
  const Layout& layout = representation_.layout(layout_in(value.header()));
  return layout.kind == Layout::Kind::application &&
         representation_.spec().is_located(layout.symbol);
}

Value Patterns::generalise(Value pattern, Value value, Generalisation& how) {
  if (pattern.kind() == Value::Kind::hole) {
    return pattern;
  }
  if (pattern == value &&
      (pattern.is_constant() || how.shared_variables == ir::no_var ||
       (!pattern.is_partial() && pattern.operand().var() < how.shared_variables))) {
    return pattern;
  }
  const auto has_fields = [](Value each) {
    return each.has_header() && (each.header() & raw_bit) == 0;
  };
  // Two different pieces of code have nothing useful in common, unless they are leaves like
  // numerals.
  if (!has_fields(pattern) || !has_fields(value) || pattern.header() != value.header() ||
      (is_code(pattern) && is_code(value) && pattern.size() + value.size() > 2)) {
    how.loses_shape = how.loses_shape || has_fields(pattern) || has_fields(value);
    return {};
  }
  const Budget::Level level(budget_);
  Values fields;
  bool changes = false;
  for (std::size_t i = 0; i < field_count_in(pattern.header()); ++i) {
    fields.push_back(generalise(pattern.field(i), value.field(i), how));
    changes = changes || fields.back() != pattern.field(i);
  }
  return changes ? store_.object(pattern.header(), fields) : pattern;
}

void Patterns::match(Value pattern, Value value, Values& parts) {
  if (pattern.kind() == Value::Kind::hole) {
    parts.push_back(value);
  } else if (pattern.has_holes()) {
    const Budget::Level level(budget_);
    for (std::size_t i = 0; i < field_count_in(pattern.header()); ++i) {
      match(pattern.field(i), value.field(i), parts);
    }
  }
}

std::size_t Patterns::count_holes(Value pattern) {
  Values holes;
  match(pattern, pattern, holes);
  return holes.size();
}

Value Patterns::instantiate(Value pattern, std::span<const Value>& parts, const Values* variables) {
  if (pattern.kind() == Value::Kind::hole) {
    return std::exchange(parts, parts.subspan(1)).front();
  }
  if (pattern.is_constant() || (variables == nullptr && !pattern.has_holes())) {
    return pattern;
  }
  if (!pattern.is_partial()) {
    return (*variables)[pattern.operand().var()];
  }
  const Budget::Level level(budget_);
  Values fields;
  for (std::size_t i = 0; i < field_count_in(pattern.header()); ++i) {
    fields.push_back(instantiate(pattern.field(i), parts, variables));
  }
  return store_.object(pattern.header(), fields);
}

} // namespace imi::engine
