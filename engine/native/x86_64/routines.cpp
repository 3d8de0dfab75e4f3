// The fixed code, frames, and getting the code out.

#include "engine/native/x86_64/x86_target.hpp"
#include "engine/runtime/halt.hpp"

#include <cstring>
#include <stdexcept>

namespace imi::engine {

std::unique_ptr<Target> make_host_target() {
#if defined(__x86_64__)
  return std::make_unique<x86_64::X86Target>();
#else
  return nullptr;
#endif
}

namespace x86_64 {

void X86Target::Thrower::handleError(asmjit::Error error, const char* message,
                                     asmjit::BaseEmitter* /*origin*/) {
  if (error == asmjit::kErrorOutOfMemory) {
    halt(Stop::memory_limit);
  }
  throw std::logic_error(message);
}

X86Target::X86Target() {
  code_.init(asmjit::Environment(asmjit::Arch::kX64));
  code_.setErrorHandler(&thrower_);
  code_.attach(&a_);
  a_.addEncodingOptions(asmjit::EncodingOptions::kOptimizeForSize);
  service_ = a_.newLabel();
}

void X86Target::save_registers() {
  for (std::size_t i = 0; i < variable_registers.size(); ++i) {
    a_.mov(in_context(offsetof(Context, registers) + i * word_bytes), variable_registers[i]);
  }
  a_.mov(in_context(offsetof(Context, accumulator)), x86::rax);
  a_.mov(in_context(offsetof(Context, heap_next)), heap_register);
  a_.mov(in_context(offsetof(Context, stack_pointer)), x86::rsp);
  a_.mov(x86::rsp, in_context(offsetof(Context, host_stack)));
}

void X86Target::restore_registers() {
  for (std::size_t i = 0; i < variable_registers.size(); ++i) {
    a_.mov(variable_registers[i], in_context(offsetof(Context, registers) + i * word_bytes));
  }
  a_.mov(x86::rax, in_context(offsetof(Context, accumulator)));
  a_.mov(heap_register, in_context(offsetof(Context, heap_next)));
  a_.mov(x86::rsp, in_context(offsetof(Context, stack_pointer)));
}

Routines X86Target::emit_routines(LayoutId first_layout, std::span<const Label> suspensions) {
  const Routines routines{new_label(), new_label(), new_label(), new_label(), new_label()};
  // rax makes the count odd, which aligns the host's stack for a call.
  constexpr std::array host_registers{x86::rbx, x86::rbp, x86::r12, x86::r13,
                                      x86::r14, x86::r15, x86::rax};
  bind(routines.enter);
  std::for_each(host_registers.begin(), host_registers.end(), [this](auto each) { a_.push(each); });
  a_.mov(context_register, x86::rdi);
  a_.mov(x86::rdx, x86::rsi);
  a_.mov(in_context(offsetof(Context, host_stack)), x86::rsp);
  restore_registers();
  a_.call(x86::rdx);
  bind(routines.entered);
  save_registers();
  std::for_each(host_registers.rbegin(), host_registers.rend(),
                [this](auto each) { a_.pop(each); });
  a_.ret();

  a_.bind(service_);
  save_registers();
  a_.mov(x86::rdi, in_context(offsetof(Context, owner)));
  a_.call(in_context(offsetof(Context, service)));
  restore_registers();
  a_.ret();

  bind(routines.force_catching);
  a_.push(in_context(offsetof(Context, handler)));
  a_.mov(in_context(offsetof(Context, handler)), x86::rsp);
  call(routines.force);
  bind(routines.forced);
  a_.pop(in_context(offsetof(Context, handler)));
  const asmjit::Label is_value = a_.newLabel();
  a_.bind(is_value);
  a_.ret();

  bind(routines.force);
  const x86::Gp& argument = variable_registers[0];
  a_.test(argument.r8(), object_tag);
  a_.jz(is_value);
  a_.mov(x86::eax, x86::dword_ptr(argument, -1));
  a_.test(x86::al, suspension_bit);
  a_.jz(is_value);
  a_.and_(x86::eax, layout_mask);
  a_.shr(x86::eax, layout_shift);
  a_.sub(x86::eax, first_layout);
  jump_by_index({suspensions.begin(), suspensions.end()});
  return routines;
}

Region X86Target::finish() {
  for (const JumpTable& table : tables_) {
    a_.align(asmjit::AlignMode::kData, sizeof(std::int32_t));
    a_.bind(table.start);
    for (const Label entry : table.entries) {
      a_.embedInt32(static_cast<std::int32_t>(offset_of(entry) - offset_of(table.start.id())));
    }
  }
  Region memory(offset());
  std::memcpy(memory.begin(), a_.bufferData(), offset());
  return memory;
}

void X86Target::open_frame() {
  a_.long_().sub(x86::rsp, 0);
  frame_size_offsets_.push_back(offset() - sizeof(std::uint32_t));
}

void X86Target::close_frame() {
  a_.long_().add(x86::rsp, 0);
  frame_size_offsets_.push_back(offset() - sizeof(std::uint32_t));
}

void X86Target::set_frame_size(std::size_t words) {
  const auto bytes = static_cast<std::uint32_t>(words * word_bytes);
  for (const std::size_t at : std::exchange(frame_size_offsets_, {})) {
    std::memcpy(a_.bufferData() + at, &bytes, sizeof bytes);
  }
}

void X86Target::jump_if_stack_is_low(Label label) {
  a_.cmp(x86::rsp, in_context(offsetof(Context, stack_limit)));
  a_.jb(asmjit::Label(label));
}

void X86Target::jump_unless_stack_is_low(Label label) {
  a_.cmp(x86::rsp, in_context(offsetof(Context, stack_limit)));
  a_.jae(asmjit::Label(label));
}

} // namespace x86_64
} // namespace imi::engine
