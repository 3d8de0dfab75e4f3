#pragma once

#include "engine/compiler/builder.hpp"
#include "engine/compiler/compilation.hpp"
#include "engine/compiler/value.hpp"

#include <unordered_map>

namespace imi::engine {

/// An online partial evaluator: it runs functions on Values, does at once what depends only on
/// what is known, and emits the rest, in the same order, into one new function. The inliner and
/// the specialiser are both this, and differ in which calls they unfold and in how much they
/// remember where paths meet.
///
/// The functions that it runs have no loops, so each of their blocks is visited once, after all the
/// ways into it have arrived. Nothing is copied for each way, and code does not explode.
class Evaluator {
public:
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

protected:
  /// A path of the new function that has reached some point with these values.
  struct Arrival {
    ir::BlockId block;
    Values values;
  };
  using Arrivals = boost::container::small_vector<Arrival, 1>;

  Evaluator(Compilation& compilation, ValueStore& store, ir::Function& output,
            std::size_t parameter_count);
  virtual ~Evaluator() = default;

  /// Must unfold the call or emit one, and add an arrival for each way that it returns. `returns`
  /// is the caller's own for a tail call.
  virtual void call(ir::FunctionId callee, const Values& arguments, Arrivals& returns) = 0;
  /// Continues in a new block where two or more arrivals meet, and gives the values there.
  virtual Values meet(const Arrivals& arrivals);

  void unfold(const ir::Function& function, const Values& arguments, Arrivals& returns);
  void emit_call(ir::FunctionId callee, const Values& arguments, Arrivals& returns);
  /// Ends each arrival with a jump to a new block, which has a parameter for each value.
  Values jump_together(const Arrivals& arrivals);
  /// Allocates a partial object, unless that was done on the way here.
  ir::Operand materialise(Value value);
  ir::Operands materialise(const Values& values);

  Compilation& compilation_;
  ValueStore& store_;
  ir::Builder builder_;
  std::size_t steps_ = 0;            ///< Instructions evaluated.
  std::size_t unknown_branches_ = 0; ///< Branches emitted.

private:
  struct Waiting {
    ir::BlockId target;
    Arrival arrival;
  };
  using Agenda = boost::container::small_vector<Waiting, 2>;

  Value& slot(ir::Var var) { return environment_[frame_ + var]; }
  Value value_of(ir::Operand operand) {
    return operand.is_constant ? operand : slot(operand.var());
  }
  Values values_of(const ir::Operands& operands);
  void bind(const std::vector<ir::Var>& variables, const Values& values);
  [[nodiscard]] bool resume(const Arrivals& arrivals, const std::vector<ir::Var>& variables);
  [[nodiscard]] ir::BlockId run(const ir::Block& block, Agenda& agenda, Arrivals& returns);
  [[nodiscard]] ir::BlockId branch(const ir::Exit& exit, Agenda& agenda);
  [[nodiscard]] bool execute(const ir::Instruction& instruction);
  [[nodiscard]] bool primitive(const ir::Instruction& instruction);
  void dispatch(const ir::Instruction& instruction, Arrivals& returns);
  [[nodiscard]] std::optional<ir::Operand> at_hand(Value value) const;

  /// The variables of all the functions being unfolded.
  std::pmr::vector<Value> environment_{bulk_memory()};
  std::size_t frame_ = 0;
  std::size_t frame_end_ = 0;
  std::unordered_multimap<Word, std::pair<ir::BlockId, ir::Operand>> materialised_;
};

} // namespace imi::engine
