// The part of FunctionGenerator that computes. Small integers are handled in line; for anything
// else a built-in operation asks the run time, which leaves the result in the accumulator.

#include "engine/native/function_generator.hpp"

#include <algorithm>

namespace imi::engine {

void FunctionGenerator::generate_data(const ir::Instruction& instruction) {
  const auto operand = [&](std::size_t i) { return now_.find(instruction.operands[i]); };
  switch (instruction.op) {
  case ir::Op::allocate:
    generate_allocations();
    break;
  case ir::Op::load: {
    const Location object = operand(0);
    target_.load(define(instruction.results[0], object), object, instruction.detail);
    break;
  }
  case ir::Op::look_up: {
    const Location key = operand(0);
    target_.look_up(define(instruction.results[0], key), key, instruction.subject,
                    instruction.detail, instruction.operands[1].word);
    break;
  }
  case ir::Op::fill:
    target_.store(operand(0), instruction.detail, operand(1));
    break;
  case ir::Op::primitive:
    generate_primitive(instruction);
    break;
  case ir::Op::stuck:
    call_service(site_of(instruction, Site::Kind::stuck));
    break;
  case ir::Op::same:
    generate_comparison(instruction, Comparison::equal);
    break;
  case ir::Op::counter_less:
    generate_comparison(instruction, Comparison::less);
    break;
  case ir::Op::counter_add:
  case ir::Op::counter_subtract:
    generate_counter_arithmetic(instruction);
    break;
  case ir::Op::count:
    target_.count(operand(0), aside({.kind = Site::Kind::step_limit}, {}));
    break;
  case ir::Op::call:
    break;
  }
}

/// Allocations in a row share one check.
void FunctionGenerator::generate_allocations() {
  const auto& instructions = block().instructions;
  std::size_t words = 0;
  for (std::size_t i = index_; i < instructions.size() && instructions[i].op == ir::Op::allocate;
       ++i) {
    words += instructions[i].operands.size() + 1;
  }
  const Label back = target_.new_label();
  target_.reserve(words,
                  aside({.kind = Site::Kind::allocate, .live = now_.occupied(), .subject = words},
                        [this, back] { target_.jump(back); }));
  target_.bind(back);
  for (;; ++index_) {
    const ir::Instruction& allocation = instructions[index_];
    const std::size_t start = words;
    target_.initialise(words--, Location::constant(allocation.subject));
    for (const ir::Operand field : allocation.operands) {
      target_.initialise(words--, now_.find(field));
    }
    target_.point_to(define(allocation.results[0]), start);
    if (words == 0) {
      return;
    }
  }
}

void FunctionGenerator::generate_counter_arithmetic(const ir::Instruction& instruction) {
  const Location a = now_.find(instruction.operands[0]);
  const Location b = now_.find(instruction.operands[1]);
  if (instruction.op == ir::Op::counter_add) {
    target_.compute(Location::accumulator(), Arithmetic::add, a, b,
                    aside({.kind = Site::Kind::counter_overflow}, {}));
    keep_accumulator(instruction, a);
  } else {
    target_.compute(define(instruction.results[0], a), Arithmetic::subtract, a, b, no_label);
  }
}

/// The run time reads the operands before it can collect, so they need not survive.
Site FunctionGenerator::site_of(const ir::Instruction& instruction, Site::Kind kind) {
  Site site{.kind = kind,
            .subject = instruction.subject,
            .sort = instruction.detail,
            .operands = now_.find(instruction.operands)};
  forget_dead(index_ + 1);
  site.live = now_.occupied();
  return site;
}

void FunctionGenerator::keep_accumulator(const ir::Instruction& instruction,
                                         Location first_operand) {
  if (liveness_.is_used(instruction.results[0])) {
    target_.move(define(instruction.results[0], first_operand), Location::accumulator());
  }
}

void FunctionGenerator::generate_primitive(const ir::Instruction& instruction) {
  const spec::Builtin builtin =
      assembly_.compilation.signature().symbol(instruction.symbol()).builtin;
  if (const std::optional<Comparison> comparison = comparison_of(builtin)) {
    generate_comparison(instruction, *comparison);
    return;
  }
  Site site = site_of(instruction, Site::Kind::primitive);
  const Location first = site.operands[0];
  if (const std::optional<Arithmetic> arithmetic = arithmetic_of(builtin)) {
    const bool negates = builtin == spec::Builtin::negate;
    const Location a = negates ? Location::constant(small_word(0)) : first;
    const Location b = negates ? first : site.operands[1];
    const Label back = target_.new_label();
    const Label hard = aside(std::move(site), [this, back] { target_.jump(back); });
    target_.jump_unless_both_small(a, b, hard);
    target_.compute(Location::accumulator(), *arithmetic, a, b, hard);
    target_.bind(back);
  } else {
    call_service(std::move(site));
  }
  keep_accumulator(instruction, first);
}

/// Whether the truth value is needed only in the processor's flags.
bool FunctionGenerator::is_only_branched_on(const ir::Instruction& comparison) const {
  const ir::Exit& exit = block().exit;
  const bool may_be_stuck = comparison.op == ir::Op::primitive &&
                            assembly_.compilation.representation.may_stay(comparison.symbol());
  return !may_be_stuck && index_ + 1 == block().instructions.size() &&
         exit.kind == ir::Exit::Kind::branch &&
         exit.operands[0] == ir::Operand::variable(comparison.results[0]) &&
         !liveness_.is_needed_from(index_ + 2, comparison.results[0]) &&
         exit.target_for(ir::Key::of(true_word)) != ir::no_block &&
         exit.target_for(ir::Key::of(false_word)) != ir::no_block;
}

void FunctionGenerator::generate_comparison(const ir::Instruction& instruction,
                                            Comparison comparison) {
  const Location a = now_.find(instruction.operands[0]);
  const Location b = now_.find(instruction.operands[1]);
  const bool fused = is_only_branched_on(instruction);
  const Label done = target_.new_label();
  if (instruction.op == ir::Op::primitive) {
    const Label hard = aside(site_of(instruction, Site::Kind::primitive), [=, this] {
      if (fused) {
        target_.test_accumulator(comparison);
      }
      target_.jump(done);
    });
    if (comparison == Comparison::equal) {
      target_.jump_if_both_objects(a, b, hard);
    } else {
      target_.jump_unless_both_small(a, b, hard);
    }
  }
  target_.test(a, b);
  if (fused) {
    target_.bind(done);
    in_flags_ = comparison;
  } else {
    target_.accumulate_truth(comparison);
    target_.bind(done);
    keep_accumulator(instruction, a);
  }
}

} // namespace imi::engine
