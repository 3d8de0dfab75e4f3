#include "engine/compiler/evaluator.hpp"
#include "engine/compiler/passes/passes.hpp"

#include <algorithm>
#include <set>

namespace imi::engine {
namespace {

constexpr std::size_t largest_inlined = 24;
/// Lazy arguments cost an allocation and an indirect call each, so more is worth copying.
constexpr std::size_t largest_inlined_with_suspensions = 200;
constexpr std::size_t deepest_inlining = 12;
/// A function stops taking in others when it has grown by this much.
constexpr std::size_t inlining_allowance = 1000;

/// The part of a callee that known arguments leave reachable.
struct Reach {
  std::size_t size = 0;
  bool recurses = false;
  bool opens_partial = false; ///< It branches on an object that need then not be allocated.
};

Reach reach_of(const ir::Function& callee, ir::FunctionId id, const Values& arguments,
               std::size_t limit) {
  Reach reach;
  for (std::set<ir::BlockId> agenda{0}; !agenda.empty() && reach.size <= limit;) {
    const ir::Block& block = callee.blocks[agenda.extract(agenda.begin()).value()];
    // A block that halts is rarely run, and costs only room.
    reach.size +=
        block.exit.kind == ir::Exit::Kind::unreachable ? 1 : block.instructions.size() + 1;
    for (const ir::Instruction& instruction : block.instructions) {
      reach.recurses |= instruction.op == ir::Op::call && instruction.callee() == id;
    }
    const bool on_parameter = block.exit.kind == ir::Exit::Kind::branch &&
                              !block.exit.operands[0].is_constant &&
                              block.exit.operands[0].var() < arguments.size();
    const Value subject = on_parameter ? arguments[block.exit.operands[0].var()] : Value();
    if (const std::optional<ir::Key> key = subject.key()) {
      reach.opens_partial |= subject.is_partial();
      if (const ir::BlockId target = block.exit.target_for(*key); target != ir::no_block) {
        agenda.insert(target);
      }
    } else if (block.exit.targets.size() > limit) {
      reach.size += block.exit.targets.size();
    } else {
      agenda.insert(block.exit.targets.begin(), block.exit.targets.end());
    }
  }
  return reach;
}

class Inliner : Evaluator {
public:
  Inliner(Compilation& compilation, ValueStore& store, const ir::Function& input,
          ir::Function& output)
      : Evaluator(compilation, store, output, input.parameters().size()),
        most_emitted_(2 * input.size() + inlining_allowance) {}

  void rebuild(const ir::Function& input) {
    const ir::Operands parameters = ir::variables(builder_.function().parameters());
    Arrivals returns;
    unfold(input, Values(parameters.begin(), parameters.end()), returns);
    for (const Arrival& arrival : returns) {
      builder_.continue_at(arrival.block);
      builder_.end(ir::Exit::leave(materialise(arrival.values)));
    }
  }

private:
  void call(ir::FunctionId callee, const Values& arguments, Arrivals& returns) override {
    if (!is_worth_inlining(callee, arguments)) {
      emit_call(callee, arguments, returns);
      return;
    }
    unfolding_.push_back(callee);
    unfold(compilation_.program.functions[callee], arguments, returns);
    unfolding_.pop_back();
  }

  [[nodiscard]] bool is_worth_inlining(ir::FunctionId callee, const Values& arguments) const {
    // Steps count too: a chain of calls that folds to a constant emits nothing.
    if (unfolding_.size() == deepest_inlining || builder_.emitted() > most_emitted_ ||
        steps_ > deepest_inlining * most_emitted_) {
      return false;
    }
    const bool has_suspension = std::any_of(arguments.begin(), arguments.end(), [](Value value) {
      return value.has_header() && (value.header() & suspension_bit) != 0;
    });
    const bool is_active =
        std::find(unfolding_.begin(), unfolding_.end(), callee) != unfolding_.end();
    const std::size_t limit = has_suspension ? largest_inlined_with_suspensions : largest_inlined;
    const Reach reach = reach_of(compilation_.program.functions[callee], callee, arguments, limit);
    return reach.size <= limit && (!reach.recurses || reach.opens_partial) &&
           (!is_active || (has_suspension && !reach.recurses));
  }

  std::size_t most_emitted_;
  std::vector<ir::FunctionId> unfolding_;
};

} // namespace

void inline_calls(Compilation& compilation, ir::FunctionId id) {
  ir::Function& input = compilation.program.functions[id];
  ir::Function output{input.linkage, input.operation, input.has_effects};
  ValueStore store(compilation.pool);
  Inliner(compilation, store, input, output).rebuild(input);
  input = std::move(output);
}

} // namespace imi::engine
