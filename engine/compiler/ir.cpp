#include "engine/compiler/ir.hpp"

#include <algorithm>
#include <bit>

namespace imi::engine::ir {

bool Block::ends_in_tail_call() const {
  if (exit.kind != Exit::Kind::leave || instructions.empty() ||
      instructions.back().op != Op::call) {
    return false;
  }
  const std::vector<Var>& results = instructions.back().results;
  return std::equal(results.begin(), results.end(), exit.operands.begin(), exit.operands.end(),
                    [](Var result, Operand given) { return given == Operand::variable(result); });
}

BlockId Function::new_block() {
  blocks.emplace_back();
  return static_cast<BlockId>(blocks.size() - 1);
}

std::size_t Function::size() const {
  std::size_t total = 0;
  for (const Block& block : blocks) {
    total += block.instructions.size() + 1;
  }
  return total;
}

FunctionId Program::add(Function function) {
  functions.push_back(std::move(function));
  return static_cast<FunctionId>(functions.size() - 1);
}

FunctionId Program::function_of_suspension(Word header) const {
  return std::partition_point(
             suspensions.begin(), suspensions.end(),
             [header](const Suspension& each) { return each.layout < layout_in(header); })
      ->function;
}

Operands variables(const std::vector<Var>& vars) {
  Operands operands(vars.size());
  std::transform(vars.begin(), vars.end(), operands.begin(), Operand::variable);
  return operands;
}

bool is_removable(const Instruction& instruction, const spec::Signature& signature) {
  switch (instruction.op) {
  case Op::fill:
  case Op::call:
  case Op::stuck:
  case Op::count:
    return false;
  case Op::primitive:
    // Any other can raise an error, be stuck, or pass the limit on integers.
    return signature.symbol(instruction.symbol()).builtin == spec::Builtin::equal;
  default:
    return true;
  }
}

std::optional<KeyRange> KeyRange::of(const std::vector<Word>& keys) {
  constexpr std::size_t most_entries_per_key = 4;
  const auto [lowest, highest] = std::minmax_element(keys.begin(), keys.end(), [](Word a, Word b) {
    return static_cast<std::int64_t>(a) < static_cast<std::int64_t>(b);
  });
  Word differing_bits = 0;
  for (const Word key : keys) {
    differing_bits |= key - *lowest;
  }
  KeyRange range{*lowest, static_cast<unsigned>(std::countr_zero(differing_bits))};
  range.size = range.index_of(*highest) + 1;
  return range.size <= most_entries_per_key * keys.size() ? std::optional(range) : std::nullopt;
}

std::vector<std::uint32_t> count_uses(const Function& function) {
  std::vector<std::uint32_t> uses(function.variable_count);
  for (const Block& block : function.blocks) {
    for_each_operand(block, [&uses](const Operand& operand) {
      if (!operand.is_constant) {
        ++uses[operand.var()];
      }
    });
  }
  return uses;
}

} // namespace imi::engine::ir
