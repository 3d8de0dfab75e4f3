#pragma once

#include "engine/compiler/value.hpp"
#include "engine/specialiser/budget.hpp"

#include <map>

namespace imi::engine {

/// A pattern is a Value with holes: the shape that several values share. The words in the holes are
/// what the specialised code passes round, in registers; the shape itself is never built.
class Patterns {
public:
  Patterns(const Representation& representation, ValueStore& store, Budget& budget)
      : representation_(representation), store_(store), budget_(budget) {}

  struct Generalisation {
    /// Variables below this mean the same on both sides, and are kept where they are equal.
    ir::Var shared_variables = 0;
    /// Set if a new hole covers an object, and not just a number or the like.
    bool loses_shape = false;
  };

  /// The most specific pattern that covers both; `pattern` itself, if that covers `value`.
  Value generalise(Value pattern, Value value, Generalisation& how);
  /// Appends the parts of `value` that stand in the holes.
  void match(Value pattern, Value value, Values& parts);
  /// Puts the next of `parts` into each hole. With `variables`, each variable stands for its entry.
  Value instantiate(Value pattern, std::span<const Value>& parts,
                    const Values* variables = nullptr);
  std::size_t count_holes(Value pattern);
  /// A constructor's field that is a hole in many of the objects, and in most of them, is the slot
  /// of a variable. This makes holes of the numbers in its other places as well, which would
  /// otherwise turn into holes a few at a time, with the version made again each time. If
  /// making it takes very many steps, one hole is evidence enough.
  Values open_slots(const Values& patterns, std::size_t steps_to_make);

  /// Whether the value is a piece of the program or of its denotation, and is wholly known.
  [[nodiscard]] bool is_code(Value value) const {
    return value.is_constant() && value.has_header() && is_located(value.header());
  }

private:
  struct Tally {
    std::size_t holes = 0;
    std::size_t numbers = 0;
  };
  /// By an object's header and the index of its field.
  using Tallies = std::map<std::pair<Word, std::size_t>, Tally>;

  [[nodiscard]] bool is_located(Word header) const;
  [[nodiscard]] bool is_data(Value pattern) const;
  void tally_fields(Value pattern, Tallies& tallies);
  Value open_slots(Value pattern, const Tallies& slots);

  const Representation& representation_;
  ValueStore& store_;
  Budget& budget_;
};

} // namespace imi::engine
