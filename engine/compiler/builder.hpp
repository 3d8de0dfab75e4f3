#pragma once

#include "engine/compiler/ir.hpp"
#include "engine/runtime/constant_pool.hpp"

#include <boost/container/small_vector.hpp>

#include <set>
#include <span>
#include <unordered_map>

namespace imi::engine::ir {

/// Appends to a function, and leaves out what the code on the way here already did: it reuses the
/// result of an identical pure instruction (value numbering), remembers which way branches went,
/// and folds constants. "On the way here" is dominance, which each new block declares.
class Builder {
public:
  /// Starts the function's entry block.
  Builder(Function& function, std::size_t parameter_count, ConstantPool& pool);

  [[nodiscard]] Function& function() { return function_; }
  [[nodiscard]] BlockId current() const { return current_; }
  [[nodiscard]] std::size_t emitted() const { return emitted_; }
  void continue_at(BlockId block) { current_ = block; }
  /// Every path to the new block must pass through the end of `dominator`.
  BlockId new_block(BlockId dominator);
  Operand add_parameter(BlockId block);
  [[nodiscard]] bool dominates_current(BlockId block) const;
  [[nodiscard]] BlockId common_dominator(BlockId a, BlockId b) const;

  Operand allocate(Word header, Operands fields);
  Operand load(Word header, std::uint32_t field, Operand object);
  /// `same` and the counter instructions.
  Operand combine(Op op, Operand a, Operand b);
  void count(Operand rewrites);
  /// An instruction with one result and no effects: if it was run before, it gives the same again.
  Operand shared(Instruction instruction);
  /// Gives the results.
  Operands append(Instruction instruction, std::size_t result_count);
  void end(Exit exit) { function_.blocks[current_].exit = std::move(exit); }

  [[nodiscard]] std::optional<Key> known_key(Operand subject) const;
  [[nodiscard]] bool may_be(Operand subject, Key key) const;
  /// Ends the block, and gives a new one for each key and then for the others, if any.
  std::vector<BlockId> branch(Operand subject, std::vector<Key> keys, Others others);

private:
  /// `skip` leads far up the tree, in the skew-binary pattern that finds an ancestor in log time.
  struct Dominance {
    BlockId parent = 0;
    BlockId skip = 0;
    std::uint32_t depth = 0;
  };
  /// What the branch into a block shows: that the subject has the key, or none of the keys.
  struct Fact {
    Var subject = 0;
    boost::container::small_vector<Key, 1> keys{};
    bool excludes = false;
  };
  /// The facts of one block and its dominators, by subject. They follow the current block when they
  /// are asked for, so a question costs the same however many branches test its subject.
  struct Knowledge {
    BlockId block = 0;
    std::multiset<std::pair<Var, Key>> known;
    std::multiset<std::pair<Var, Key>> excluded;
  };
  struct Position {
    BlockId block = 0;
    std::uint32_t index = 0;
  };

  [[nodiscard]] BlockId ancestor_at(BlockId block, std::uint32_t depth) const;
  [[nodiscard]] const Knowledge& knowledge() const;
  [[nodiscard]] const Instruction* definition(Operand operand) const;
  [[nodiscard]] std::optional<Operand> unpacked_object(Word header, const Operands& fields) const;

  Function& function_;
  ConstantPool& pool_;
  BlockId current_ = 0;
  std::size_t emitted_ = 0;
  std::vector<Dominance> dominance_;
  std::vector<Fact> facts_; ///< By block.
  mutable Knowledge knowledge_;
  std::unordered_multimap<std::size_t, Position> numbered_;
  std::vector<std::optional<Position>> definitions_;
};

} // namespace imi::engine::ir
