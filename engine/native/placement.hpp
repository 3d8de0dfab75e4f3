#pragma once

#include "engine/compiler/ir.hpp"
#include "engine/native/location.hpp"

#include <functional>
#include <vector>

namespace imi::engine {

/// Which variable each register and stack slot holds at one point of a function. A variable can be
/// in one of each: since it never changes, it is stored at most once on any path.
struct Placement {
  std::vector<ir::Var> registers;
  std::vector<ir::Var> slots{};
  /// A frame is opened only on the paths that need one.
  bool has_frame = false;

  explicit Placement(std::size_t register_count) : registers(register_count, ir::no_var) {}

  [[nodiscard]] std::optional<Location> register_of(ir::Var var) const;
  [[nodiscard]] std::optional<Location> slot_of(ir::Var var) const;
  /// A register if possible.
  [[nodiscard]] Location find(ir::Operand operand) const;
  [[nodiscard]] std::vector<Location> find(const ir::Operands& operands) const;
  [[nodiscard]] std::optional<Location> free_register() const;
  [[nodiscard]] Location free_slot() const;
  [[nodiscard]] bool is_free(Location location) const;
  [[nodiscard]] LocationSet occupied() const;
  [[nodiscard]] ir::Var at(Location location) const;

  void put(Location location, ir::Var var);
  template <class IsKept>
  void keep_only(const IsKept& is_kept) {
    for (auto* holders : {&registers, &slots}) {
      for (ir::Var& var : *holders) {
        var = var != ir::no_var && is_kept(var) ? var : ir::no_var;
      }
    }
    while (!slots.empty() && slots.back() == ir::no_var) {
      slots.pop_back();
    }
  }
};

struct Move {
  Location to;
  Location from;
};

/// Orders moves that are meant to happen at once, breaking cycles through the accumulator.
std::vector<Move> sequence(std::vector<Move> moves);

} // namespace imi::engine
