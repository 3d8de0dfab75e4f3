// Moves, objects and arithmetic.

#include "engine/native/x86_64/x86_target.hpp"

#include <bit>

namespace imi::engine::x86_64 {
namespace {

bool fits_immediate(Word word) {
  return static_cast<std::int64_t>(word) == static_cast<std::int32_t>(word);
}

std::int32_t displacement(std::size_t words) {
  return static_cast<std::int32_t>(words * word_bytes);
}

x86::Mem field_of(const x86::Gp& object, std::size_t field) {
  return x86::qword_ptr(object, displacement(field + 1) - static_cast<int>(object_tag));
}

} // namespace

asmjit::Operand X86Target::operand(Location location) {
  switch (location.kind) {
  case Location::Kind::constant:
    return asmjit::Imm(static_cast<std::int64_t>(location.index));
  case Location::Kind::reg:
    return variable_registers[location.index];
  case Location::Kind::slot:
    return x86::qword_ptr(x86::rsp, displacement(location.index));
  case Location::Kind::overflow:
    return x86::qword_ptr(context_register,
                          static_cast<int>(sizeof(Context)) + displacement(location.index));
  case Location::Kind::accumulator:
    break;
  }
  return x86::rax;
}

asmjit::Operand X86Target::source(Location location) {
  return location.is_constant() && !fits_immediate(location.index) ? in_register(location, x86::rdx)
                                                                   : operand(location);
}

x86::Gp X86Target::in_register(Location location, const x86::Gp& spare) {
  const asmjit::Operand where = operand(location);
  if (where.isReg()) {
    return where.as<x86::Gp>();
  }
  a_.emit(x86::Inst::kIdMov, spare, where);
  return spare;
}

void X86Target::store_word(const x86::Mem& to, Location value) {
  a_.emit(x86::Inst::kIdMov, to,
          value.is_constant() ? source(value) : in_register(value, x86::rdx));
}

void X86Target::move(Location to, Location from) {
  if (const asmjit::Operand where = operand(to); where.isMem()) {
    store_word(where.as<x86::Mem>(), from);
  } else if (to != from) {
    a_.emit(x86::Inst::kIdMov, where, operand(from));
  }
}

void X86Target::load(Location to_register, Location object, std::size_t field) {
  a_.mov(variable_registers[to_register.index], field_of(in_register(object, x86::rax), field));
}

void X86Target::store(Location object, std::size_t field, Location value) {
  store_word(field_of(in_register(object, x86::rax), field), value);
}

void X86Target::reserve(std::size_t words, Label full) {
  a_.add(heap_register, displacement(words));
  a_.cmp(heap_register, in_context(offsetof(Context, heap_limit)));
  a_.ja(asmjit::Label(full));
}

void X86Target::initialise(std::size_t words_back, Location value) {
  store_word(x86::qword_ptr(heap_register, -displacement(words_back)), value);
}

void X86Target::point_to(Location to_register, std::size_t words_back) {
  a_.lea(variable_registers[to_register.index],
         x86::ptr(heap_register, static_cast<int>(object_tag) - displacement(words_back)));
}

void X86Target::count(Location rewrites, Label exhausted) {
  a_.emit(x86::Inst::kIdSub, in_context(offsetof(Context, rewrites_left)),
          rewrites.is_constant() ? source(rewrites) : in_register(rewrites, x86::rdx));
  a_.js(asmjit::Label(exhausted));
}

void X86Target::jump_unless_both_small(Location a, Location b, Label label) {
  if ((a.is_constant() && !is_small(a.index)) || (b.is_constant() && !is_small(b.index))) {
    jump(label);
    return;
  }
  if (a.is_constant() || b.is_constant() || a == b) {
    a_.test(in_register(a.is_constant() ? b : a, x86::rax).r8(), small_mask);
  } else {
    move(Location::accumulator(), a);
    a_.emit(x86::Inst::kIdOr, x86::rax, operand(b));
    a_.test(x86::al, small_mask);
  }
  a_.jnz(asmjit::Label(label));
}

void X86Target::jump_if_both_objects(Location a, Location b, Label label) {
  if ((a.is_constant() && !is_object(a.index)) || (b.is_constant() && !is_object(b.index))) {
    return;
  }
  move(Location::accumulator(), a);
  a_.emit(x86::Inst::kIdAnd, x86::rax, source(b));
  a_.test(x86::al, object_tag);
  a_.jnz(asmjit::Label(label));
}

void X86Target::compute(Location to, Arithmetic operation, Location a, Location b, Label hard) {
  const Location work = to == b ? Location::accumulator() : to;
  const x86::Gp result = operand(work).as<x86::Gp>();
  move(work, a);
  switch (operation) {
  case Arithmetic::add:
    a_.emit(x86::Inst::kIdAdd, result, source(b));
    break;
  case Arithmetic::subtract:
  case Arithmetic::subtract_natural:
    a_.emit(x86::Inst::kIdSub, result, source(b));
    break;
  case Arithmetic::multiply:
    if (b.is_constant()) {
      b.index = static_cast<Word>(small_value(b.index));
    } else {
      a_.sar(result, small_shift);
    }
    a_.emit(x86::Inst::kIdImul, result, source(b));
    break;
  default:
    divide(operation, b, asmjit::Label(hard));
    return;
  }
  if (hard != no_label) {
    // Two naturals cannot overflow, only go below zero.
    a_.j(operation == Arithmetic::subtract_natural ? x86::CondCode::kL : x86::CondCode::kO,
         asmjit::Label(hard));
  }
  move(to, work);
}

/// The dividend is in rax. Both carry the same tag, so the remainder has it and the quotient not.
void X86Target::divide(Arithmetic operation, Location b, const asmjit::Label& hard) {
  const bool wants_quotient =
      operation == Arithmetic::divide || operation == Arithmetic::floor_divide;
  if (operation == Arithmetic::floor_divide || operation == Arithmetic::floor_modulo) {
    a_.test(x86::rax, x86::rax); // they truncate too, while nothing is negative
    a_.js(hard);
  }
  if (b.is_constant() && is_small(b.index) && std::has_single_bit(b.index) &&
      fits_immediate(b.index)) {
    const auto below = static_cast<std::int32_t>(b.index - 1);
    a_.lea(x86::rdx, x86::ptr(x86::rax, below));
    a_.test(x86::rax, x86::rax);
    a_.cmovns(x86::rdx, x86::rax);
    a_.and_(x86::rdx, ~below); // the multiple of b that is nearer to zero
    if (wants_quotient) {
      a_.sar(x86::rdx, std::countr_zero(b.index) - static_cast<int>(small_shift));
      a_.mov(x86::rax, x86::rdx);
    } else {
      a_.sub(x86::rax, x86::rdx);
    }
    return;
  }
  asmjit::Operand divisor = operand(b);
  if (b.is_constant()) {
    divisor = in_context(offsetof(Context, temporary));
    store_word(divisor.as<x86::Mem>(), b);
  }
  a_.emit(x86::Inst::kIdCmp, divisor, 0);
  a_.jle(hard);
  a_.cqo();
  a_.emit(x86::Inst::kIdIdiv, divisor);
  if (wants_quotient) {
    a_.shl(x86::rax, small_shift);
  } else {
    a_.mov(x86::rax, x86::rdx);
  }
}

} // namespace imi::engine::x86_64
