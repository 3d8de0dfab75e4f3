#pragma once

// The passes, each in the file of its name. All keep results, errors, places and effects as they
// are. Only lay_out_blocks takes a function that has a loop.

#include "engine/compiler/compilation.hpp"
#include "engine/compiler/ir.hpp"

namespace imi::engine {

/// Drops unreachable blocks, and makes every edge go forward.
void order_blocks(ir::Function& function);
/// The same, but for a loop's edge back, in the order that is best for code: the way round a loop
/// comes first, and blocks that can only halt come last.
void lay_out_blocks(ir::Function& function);

/// Skips blocks that only jump, branch, leave or make a tail call, and joins a block to its only
/// predecessor. This turns a test of an inlined test into a jump, and uncovers tail calls.
void thread_jumps(ir::Function& function);

/// Partially evaluates a function, unfolding its small calls. A lazy argument that the callee
/// forces is then plain code, and an object that is only taken apart is never allocated.
void inline_calls(Compilation& compilation, ir::FunctionId id);

/// Where a recursion only moves counters by one until one of them is zero, takes all those steps at
/// once. Whether it found any.
bool accelerate_counting(ir::Function& function, ir::FunctionId self);

/// Drops instructions and block parameters whose values nothing uses.
void remove_dead_code(ir::Function& function, const spec::Signature& signature);
/// The same across calls: drops the parameters and results that are only passed round.
void remove_dead_arguments(ir::Program& program, const spec::Signature& signature);
void remove_unreachable_functions(ir::Program& program);

/// Tail recursion modulo constructors: `c(x, f(y))` builds its node first, and a new function that
/// is tail recursive fills the hole.
void pass_destinations(ir::Program& program, ir::FunctionId id);

/// Turns a many-way branch that only picks a constant into a look-up in a table, which the
/// processor cannot mispredict.
void tabulate_branches(ir::Function& function, ConstantPool& pool);

/// Turns the function's tail calls of itself into a loop. The blocks are then out of order.
void make_loop(ir::Function& function, ir::FunctionId self);

} // namespace imi::engine
