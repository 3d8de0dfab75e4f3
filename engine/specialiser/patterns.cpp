#include "engine/specialiser/patterns.hpp"

namespace imi::engine {
namespace {

constexpr std::size_t fewest_holes_of_a_slot = 8;
/// A version is costly from this many steps. It then opens a slot for each so many of its steps.
constexpr std::size_t fewest_costly_steps = 200'000;
constexpr std::size_t steps_worth_a_hole = 4096;
/// A larger constant is not searched for slots: through sharing, it may be huge.
constexpr std::size_t largest_searched_constant = 1024;

bool has_fields(Value value) {
  return value.has_header() && (value.header() & raw_bit) == 0;
}

bool is_number(Value value) {
  return value.is_constant() && is_small(value.word());
}

} // namespace

bool Patterns::is_located(Word header) const {
  const Layout& layout = representation_.layout(layout_in(header));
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

bool Patterns::is_data(Value pattern) const {
  return has_fields(pattern) && !is_code(pattern) &&
         (pattern.has_holes() || pattern.size() <= largest_searched_constant);
}

void Patterns::tally_fields(Value pattern, Tallies& tallies) {
  if (!is_data(pattern)) {
    return;
  }
  const Budget::Level level(budget_);
  for (std::size_t i = 0; i < field_count_in(pattern.header()); ++i) {
    if (const Value field = pattern.field(i); field.kind() == Value::Kind::hole) {
      ++tallies[{pattern.header(), i}].holes;
    } else if (is_number(field)) {
      ++tallies[{pattern.header(), i}].numbers;
    } else {
      tally_fields(field, tallies);
    }
  }
}

Values Patterns::open_slots(const Values& patterns, std::size_t steps_to_make) {
  Tallies slots;
  for (const Value pattern : patterns) {
    tally_fields(pattern, slots);
  }
  const std::size_t affordable =
      steps_to_make < fewest_costly_steps ? 0 : steps_to_make / steps_worth_a_hole;
  std::erase_if(slots, [&](const auto& slot) {
    const Tally& tally = slot.second;
    const bool is_mostly_open = tally.holes >= std::max(fewest_holes_of_a_slot, tally.numbers);
    return tally.numbers == 0 || tally.holes == 0 ||
           (!is_mostly_open && tally.numbers > affordable);
  });
  Values opened;
  for (const Value pattern : patterns) {
    opened.push_back(slots.empty() ? pattern : open_slots(pattern, slots));
  }
  return opened;
}

Value Patterns::open_slots(Value pattern, const Tallies& slots) {
  if (!is_data(pattern)) {
    return pattern;
  }
  const Budget::Level level(budget_);
  Values fields;
  for (std::size_t i = 0; i < field_count_in(pattern.header()); ++i) {
    const Value field = pattern.field(i);
    const bool opens = is_number(field) && slots.contains({pattern.header(), i});
    fields.push_back(opens ? Value() : open_slots(field, slots));
  }
  return store_.object(pattern.header(), fields);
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
