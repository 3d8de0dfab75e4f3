#pragma once

// The intermediate form: first-order functions over words, as control-flow graphs in SSA form with
// block parameters. It knows nothing of any processor.

#include "engine/runtime/word.hpp"
#include "spec/signature.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

namespace imi::engine::ir {

using Var = std::uint32_t;
using BlockId = std::uint32_t;
using FunctionId = std::uint32_t;

inline constexpr BlockId no_block = std::numeric_limits<BlockId>::max();
inline constexpr Var no_var = std::numeric_limits<Var>::max();

/// Two functions that each back end supplies. Both take a lazy argument's word and a place. The
/// second gives an object with Representation::caught_error_header in place of an error.
inline constexpr FunctionId force = std::numeric_limits<FunctionId>::max() - 1;
inline constexpr FunctionId force_catching = force + 1;

struct Operand {
  bool is_constant = true;
  Word word = 0; ///< An immediate word, an object of the constant pool, or a variable's number.

  static Operand constant(Word word) { return {true, word}; }
  static Operand variable(Var var) { return {false, var}; }
  [[nodiscard]] Var var() const { return static_cast<Var>(word); }
  auto operator<=>(const Operand&) const = default; // NOLINT(modernize-use-nullptr): misread
};
using Operands = std::vector<Operand>;

enum class Op : std::uint8_t {
  allocate,    ///< An object with header `subject` and the operands as its fields.
  load,        ///< Field `detail` of an object, which has header `subject`.
  fill,        ///< Writes the second operand into the hole at field `detail` of the first.
  call,        ///< Function `subject`.
  primitive,   ///< Built-in symbol `subject`; its any-sort is `detail`, its last operand the place.
  stuck,       ///< Halts, as no axiom of symbol `subject` applies. Otherwise like `primitive`.
  same,        ///< Whether two words are identical. For objects, false is always a right answer.
  counter_add, ///< Halts at the memory limit if the sum does not fit a word.
  counter_subtract, ///< Never below zero.
  counter_less,
  /// The entry of a table, a raw object of the pool, for an immediate word: entry i is for the word
  /// `subject + (i << detail)`. Any other word gets the last entry.
  look_up,
  count, ///< Adds its operand to the number of rewrites.
};

struct Instruction {
  Op op = Op::call;
  Word subject = 0;
  std::uint32_t detail = 0;
  Operands operands{};
  std::vector<Var> results{};

  [[nodiscard]] FunctionId callee() const { return static_cast<FunctionId>(subject); }
  [[nodiscard]] spec::SymbolId symbol() const { return static_cast<spec::SymbolId>(subject); }
};

/// What a branch compares its subject with: an immediate word, or an object's header.
struct Key {
  bool is_boxed = false;
  Word word = 0;

  static Key of(Word value) {
    return is_object(value) ? Key{true, header_of(value)} : Key{false, value};
  }
  [[nodiscard]] bool is_suspension() const { return is_boxed && (word & suspension_bit) != 0; }
  auto operator<=>(const Key&) const = default; // NOLINT(modernize-use-nullptr): misread
};

/// What a branch's subject may be, besides its keys.
struct Others {
  bool immediates = false;
  bool objects = false;

  [[nodiscard]] bool any() const { return immediates || objects; }
};

struct Exit {
  enum class Kind : std::uint8_t { unreachable, jump, branch, leave };
  Kind kind = Kind::unreachable;
  /// A jump's arguments, a branch's subject, or the function's results.
  Operands operands{};
  /// A branch has one for each key, and a last one if there are others. Those take no parameters.
  std::vector<BlockId> targets{};
  std::vector<Key> keys{};
  Others others{};

  static Exit jump(BlockId target, Operands arguments = {}) {
    return {Kind::jump, std::move(arguments), {target}};
  }
  static Exit leave(Operands results) { return {Kind::leave, std::move(results)}; }
  /// Where a branch goes for a subject with this key; no_block if it cannot have one.
  [[nodiscard]] BlockId target_for(Key key) const {
    const auto index = std::find(keys.begin(), keys.end(), key) - keys.begin();
    return index < std::ssize(targets) ? targets[static_cast<std::size_t>(index)] : no_block;
  }
};

struct Block {
  std::vector<Var> parameters{};
  std::vector<Instruction> instructions{};
  Exit exit{};

  /// Whether the block ends by giving back the results of a call as they are.
  [[nodiscard]] bool ends_in_tail_call() const;
};

struct Function {
  enum class Linkage : std::uint8_t {
    internal,
    exported,   ///< The rewriter calls it.
    suspension, ///< `force` calls it, with the suspension and a place.
  };
  Linkage linkage = Linkage::internal;
  std::optional<spec::SymbolId> operation{}; ///< To name in messages.
  bool has_effects = false;
  std::uint32_t result_count = 1;
  Var variable_count = 0;
  /// The first is the entry, whose parameters are the function's. Between passes every edge goes
  /// forward, except a loop's. A function that nothing can call has none.
  std::vector<Block> blocks{};
  /// For each parameter, its position before the unused ones were removed.
  std::vector<std::uint32_t> original_positions{};

  Var new_variable() { return variable_count++; }
  BlockId new_block();
  [[nodiscard]] const std::vector<Var>& parameters() const { return blocks.front().parameters; }
  [[nodiscard]] std::size_t size() const;
};

struct Suspension {
  LayoutId layout = 0;
  FunctionId function = 0;
};

/// An operation's function takes its arguments and then the place of the call.
struct Program {
  std::vector<Function> functions;
  std::vector<std::optional<FunctionId>> of_symbol;
  std::vector<Suspension> suspensions; ///< By ascending layout.
  std::optional<FunctionId> entry;     ///< One given term, as a function of no arguments.
  bool forcing_has_effects = false;

  FunctionId add(Function function);
  [[nodiscard]] FunctionId function_of_suspension(Word header) const;
  [[nodiscard]] bool has_effects(FunctionId callee) const {
    return callee >= force ? forcing_has_effects : functions[callee].has_effects;
  }
};

Operands variables(const std::vector<Var>& vars);

/// The result of `same` or a counter instruction on known words; none if it would halt.
inline std::optional<Word> fold_words(Op op, Word a, Word b) {
  switch (op) {
  case Op::same:
    return truth_word(a == b);
  case Op::counter_less:
    return truth_word(small_value(a) < small_value(b));
  case Op::counter_subtract:
    return a - b;
  default:
    return fits_small(small_value(a) + small_value(b)) ? std::optional(a + b) : std::nullopt;
  }
}

/// Whether the instruction can be dropped when nothing uses its result.
bool is_removable(const Instruction& instruction, const spec::Signature& signature);

template <class BlockType, class Visit>
void for_each_operand(BlockType& block, const Visit& visit) {
  for (auto& instruction : block.instructions) {
    for (auto& operand : instruction.operands) {
      visit(operand);
    }
  }
  for (auto& operand : block.exit.operands) {
    visit(operand);
  }
}

/// Visits the calls of the program's own functions.
template <class Visit>
void for_each_callee(const Function& function, const Visit& visit) {
  for (const Block& block : function.blocks) {
    for (const Instruction& instruction : block.instructions) {
      if (instruction.op == Op::call && instruction.callee() < force) {
        visit(instruction.callee());
      }
    }
  }
}

/// Immediate keys as indices into a table: key i is `lowest + (i << shift)`.
struct KeyRange {
  Word lowest = 0;
  unsigned shift = 0;
  std::size_t size = 0;

  /// None if the table would be mostly empty. There are at least two keys.
  static std::optional<KeyRange> of(const std::vector<Word>& keys);
  [[nodiscard]] std::size_t index_of(Word key) const { return (key - lowest) >> shift; }
};

/// How often each variable is an operand.
std::vector<std::uint32_t> count_uses(const Function& function);

} // namespace imi::engine::ir
