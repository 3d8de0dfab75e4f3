#include "engine/compiler/passes/passes.hpp"

#include <algorithm>
#include <numeric>

namespace imi::engine {
namespace {

/// Which of a function's parameters it uses, and which of its results some caller uses.
struct Needs {
  std::vector<bool> parameters;
  std::vector<bool> results;
};

template <class Item, class IsKept>
void keep_positions(std::vector<Item>& items, const IsKept& is_kept) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (is_kept(i)) {
      items[kept++] = items[i];
    }
  }
  items.resize(kept);
}

/// Finds the variables of one function that matter, and drops the rest.
class Sweep {
public:
  /// Without `needs`, every argument and result matters.
  Sweep(ir::Function& function, const spec::Signature& signature, const std::vector<Needs>* needs,
        ir::FunctionId self)
      : function_(function), signature_(signature), needs_(needs), self_(self),
        live_(function.variable_count) {
    // There are no loops, so going backward meets every use before its definition.
    for (auto block = function.blocks.rbegin(); block != function.blocks.rend(); ++block) {
      mark(block->exit.operands, [&](std::size_t i) { return exit_needs(block->exit, i); });
      for (auto each = block->instructions.rbegin(); each != block->instructions.rend(); ++each) {
        if (matters(*each)) {
          mark(each->operands, [&](std::size_t i) { return instruction_needs(*each, i); });
        }
      }
    }
  }

  [[nodiscard]] bool is_live(ir::Var var) const { return live_[var]; }

  void remove() {
    for (ir::Block& block : function_.blocks) {
      std::erase_if(block.instructions, [this](const auto& each) { return !matters(each); });
      for (ir::Instruction& each : block.instructions) {
        if (const Needs* callee = needs_of(each)) {
          keep_positions(each.operands, [&](std::size_t i) { return callee->parameters[i]; });
          keep_positions(each.results, [&](std::size_t i) { return callee->results[i]; });
        }
      }
      keep_positions(block.exit.operands, [&](std::size_t i) { return exit_needs(block.exit, i); });
    }
    for (ir::Block& block : std::span(function_.blocks).subspan(1)) {
      std::erase_if(block.parameters, [this](ir::Var parameter) { return !live_[parameter]; });
    }
  }

private:
  template <class IsNeeded>
  void mark(const ir::Operands& operands, const IsNeeded& is_needed) {
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (!operands[i].is_constant && is_needed(i)) {
        live_[operands[i].var()] = true;
      }
    }
  }

  [[nodiscard]] const Needs* needs_of(const ir::Instruction& instruction) const {
    const bool known =
        needs_ != nullptr && instruction.op == ir::Op::call && instruction.callee() < ir::force;
    return known ? &(*needs_)[instruction.callee()] : nullptr;
  }

  [[nodiscard]] bool matters(const ir::Instruction& instruction) const {
    return !ir::is_removable(instruction, signature_) || live_[instruction.results[0]];
  }

  [[nodiscard]] bool instruction_needs(const ir::Instruction& instruction, std::size_t i) const {
    const Needs* callee = needs_of(instruction);
    return callee == nullptr || callee->parameters[i];
  }

  [[nodiscard]] bool exit_needs(const ir::Exit& exit, std::size_t i) const {
    if (exit.kind == ir::Exit::Kind::jump) {
      return live_[function_.blocks[exit.targets[0]].parameters[i]];
    }
    return exit.kind != ir::Exit::Kind::leave || needs_ == nullptr || (*needs_)[self_].results[i];
  }

  ir::Function& function_;
  const spec::Signature& signature_;
  const std::vector<Needs>* needs_;
  ir::FunctionId self_;
  std::vector<bool> live_;
};

/// Starts from "nothing is needed" and grows to the least fixed point, so that a value which only
/// goes round a recursion is found dead.
class NeedsAnalysis {
public:
  NeedsAnalysis(ir::Program& program, const spec::Signature& signature)
      : program_(program), signature_(signature), callers_(program.functions.size()),
        is_pending_(program.functions.size()) {
    for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
      const ir::Function& function = program.functions[id];
      const std::size_t arity = function.blocks.empty() ? 0 : function.parameters().size();
      needs_.push_back(
          {std::vector<bool>(arity, function.linkage == ir::Function::Linkage::suspension),
           std::vector<bool>(function.result_count,
                             function.linkage != ir::Function::Linkage::internal)});
      ir::for_each_callee(function, [&](ir::FunctionId callee) { callers_[callee].push_back(id); });
      revisit(id);
    }
  }

  std::vector<Needs> solve() && {
    while (!pending_.empty()) {
      const ir::FunctionId id = pending_.back();
      pending_.pop_back();
      is_pending_[id] = false;
      visit(id);
    }
    return std::move(needs_);
  }

private:
  void revisit(ir::FunctionId id) {
    if (!is_pending_[id] && !program_.functions[id].blocks.empty()) {
      is_pending_[id] = true;
      pending_.push_back(id);
    }
  }

  void need(std::vector<bool>::reference flag, ir::FunctionId owner) {
    if (!flag) {
      flag = true;
      revisit(owner);
      std::for_each(callers_[owner].begin(), callers_[owner].end(),
                    [this](auto id) { revisit(id); });
    }
  }

  void visit(ir::FunctionId id) {
    ir::Function& function = program_.functions[id];
    const Sweep sweep(function, signature_, &needs_, id);
    for (std::size_t i = 0; i < function.parameters().size(); ++i) {
      if (sweep.is_live(function.parameters()[i])) {
        need(needs_[id].parameters[i], id);
      }
    }
    for (const ir::Block& block : function.blocks) {
      for (const ir::Instruction& each : block.instructions) {
        const bool is_tail = &each == &block.instructions.back() && block.ends_in_tail_call();
        for (std::size_t i = 0; each.op == ir::Op::call && i < each.results.size(); ++i) {
          if (each.callee() < ir::force && sweep.is_live(each.results[i])) {
            need(needs_[each.callee()].results[i], each.callee());
          }
          // A tail call stays one only if both ends keep the same results.
          if (is_tail && (each.callee() >= ir::force || needs_[each.callee()].results[i])) {
            need(needs_[id].results[i], id);
          }
        }
      }
    }
  }

  ir::Program& program_;
  const spec::Signature& signature_;
  std::vector<Needs> needs_;
  std::vector<std::vector<ir::FunctionId>> callers_;
  std::vector<ir::FunctionId> pending_;
  std::vector<bool> is_pending_;
};

} // namespace

void remove_dead_code(ir::Function& function, const spec::Signature& signature) {
  Sweep(function, signature, nullptr, 0).remove();
}

void remove_dead_arguments(ir::Program& program, const spec::Signature& signature) {
  const std::vector<Needs> needs = NeedsAnalysis(program, signature).solve();
  for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
    ir::Function& function = program.functions[id];
    if (function.blocks.empty()) {
      continue;
    }
    Sweep(function, signature, &needs, id).remove();
    const auto is_needed = [&](std::size_t i) { return needs[id].parameters[i]; };
    function.original_positions.resize(function.parameters().size());
    std::iota(function.original_positions.begin(), function.original_positions.end(), 0);
    keep_positions(function.original_positions, is_needed);
    keep_positions(function.blocks[0].parameters, is_needed);
    function.result_count = static_cast<std::uint32_t>(
        std::count(needs[id].results.begin(), needs[id].results.end(), true));
  }
}

} // namespace imi::engine
