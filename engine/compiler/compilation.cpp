#include "engine/compiler/compilation.hpp"

#include "engine/compiler/call_graph.hpp"
#include "engine/compiler/passes/passes.hpp"

namespace imi::engine {
namespace {

void tidy(ir::Function& function, const spec::Signature& signature) {
  thread_jumps(function);
  remove_dead_code(function, signature);
  thread_jumps(function);
}

} // namespace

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
