#include "engine/native/placement.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

std::size_t index_of(const std::vector<ir::Var>& holders, ir::Var var) {
  return static_cast<std::size_t>(std::find(holders.begin(), holders.end(), var) - holders.begin());
}

} // namespace

std::optional<Location> Placement::register_of(ir::Var var) const {
  const std::size_t index = index_of(registers, var);
  return index < registers.size() ? std::optional(Location::reg(index)) : std::nullopt;
}

std::optional<Location> Placement::slot_of(ir::Var var) const {
  const std::size_t index = index_of(slots, var);
  return index < slots.size() ? std::optional(Location::slot(index)) : std::nullopt;
}

Location Placement::find(ir::Operand operand) const {
  if (operand.is_constant) {
    return Location::constant(operand.word);
  }
  const std::optional<Location> in_register = register_of(operand.var());
  return in_register ? *in_register : slot_of(operand.var()).value();
}

std::vector<Location> Placement::find(const ir::Operands& operands) const {
  std::vector<Location> locations(operands.size());
  std::transform(operands.begin(), operands.end(), locations.begin(),
                 [this](ir::Operand operand) { return find(operand); });
  return locations;
}

std::optional<Location> Placement::free_register() const {
  return register_of(ir::no_var);
}

Location Placement::free_slot() const {
  return Location::slot(index_of(slots, ir::no_var));
}

ir::Var Placement::at(Location location) const {
  const auto& holders = location.kind == Location::Kind::reg ? registers : slots;
  return location.index < holders.size() ? holders[location.index] : ir::no_var;
}

bool Placement::is_free(Location location) const {
  return (location.kind == Location::Kind::reg || location.kind == Location::Kind::slot) &&
         at(location) == ir::no_var;
}

LocationSet Placement::occupied() const {
  LocationSet locations;
  for (std::size_t i = 0; i < registers.size(); ++i) {
    if (registers[i] != ir::no_var) {
      locations.insert(Location::reg(i));
    }
  }
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (slots[i] != ir::no_var) {
      locations.insert(Location::slot(i));
    }
  }
  return locations;
}

void Placement::put(Location location, ir::Var var) {
  auto& holders = location.kind == Location::Kind::reg ? registers : slots;
  holders.resize(std::max<std::size_t>(holders.size(), location.index + 1), ir::no_var);
  holders[location.index] = var;
}

std::vector<Move> sequence(std::vector<Move> moves) {
  std::erase_if(moves, [](const Move& move) { return move.to == move.from; });
  std::vector<Move> ordered;
  while (!moves.empty()) {
    const auto ready = std::find_if(moves.begin(), moves.end(), [&](const Move& move) {
      return std::none_of(moves.begin(), moves.end(),
                          [&](const Move& other) { return other.from == move.to; });
    });
    if (ready != moves.end()) {
      ordered.push_back(*ready);
      moves.erase(ready);
      continue;
    }
    const Location saved = moves[0].to;
    ordered.push_back({Location::accumulator(), saved});
    for (Move& move : moves) {
      move.from = move.from == saved ? Location::accumulator() : move.from;
    }
  }
  return ordered;
}

} // namespace imi::engine
