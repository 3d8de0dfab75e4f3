#include "engine/compiler/compilation.hpp"

#include "engine/compiler/call_graph.hpp"
#include "engine/compiler/passes/passes.hpp"
#include "engine/runtime/stack.hpp"

namespace imi::engine {
namespace {

void tidy(ir::Function& function, const spec::Signature& signature) {
  thread_jumps(function);
  remove_dead_code(function, signature);
  thread_jumps(function);
}

/// Lowering recurses on the nesting of conditionals and lazy arguments, which no term's size
/// exceeds.
std::size_t stack_bytes_to_lower(const spec::Spec& spec, const spec::Term& entry) {
  constexpr std::size_t bytes_per_node = 4096;
  std::size_t largest = entry ? entry.size() : 0;
  for (const spec::Axiom& axiom : spec.axioms) {
    axiom.for_each_evaluated(
        [&](const spec::Term& term) { largest = std::max(largest, term.size()); });
  }
  return largest * bytes_per_node;
}

} // namespace

Compilation::Compilation(const spec::Spec& spec, Staying staying, Counting counting,
                         const spec::Term& entry)
    : representation(spec, staying), pool(representation) {
  const auto lower = [&] { program = Lowering(representation, pool, counting).lower(entry); };
  if (const std::size_t bytes = stack_bytes_to_lower(spec, entry); bytes > mebibyte) {
    Stack(0, affordable_stack_bytes(bytes)).run(lower);
  } else {
    lower();
  }
}

void simplify(Compilation& compilation) {
  ir::Program& program = compilation.program;
  for (ir::Function& function : program.functions) {
    order_blocks(function);
  }
  remove_unreachable_functions(program);
  for (const ir::FunctionId id : callees_first(program)) {
    ir::Function& function = program.functions[id];
    if (function.blocks.empty()) {
      continue;
    }
    inline_calls(compilation, id);
    tidy(function, compilation.signature());
    if (accelerate_counting(function, id)) {
      inline_calls(compilation, id);
      tidy(function, compilation.signature());
    }
  }
}

void prepare_for_back_end(Compilation& compilation) {
  ir::Program& program = compilation.program;
  remove_unreachable_functions(program);
  remove_dead_arguments(program, compilation.signature());
  // The first pass adds functions, which the others then see too.
  for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
    if (!program.functions[id].blocks.empty()) {
      thread_jumps(program.functions[id]);
      tabulate_branches(program.functions[id], compilation.pool);
      pass_destinations(program, id);
      make_loop(program.functions[id], id);
      lay_out_blocks(program.functions[id]);
    }
  }
}

} // namespace imi::engine
