#pragma once

#include "engine/native/context.hpp"
#include "engine/native/target.hpp"

#include <asmjit/x86.h>

#include <array>
#include <cstddef>

namespace imi::engine::x86_64 {

namespace x86 = asmjit::x86;

// rax is the accumulator and rdx a temporary, as division needs just those two.
inline constexpr x86::Gpq context_register = x86::r15;
inline constexpr x86::Gpq heap_register = x86::r14;
inline constexpr std::array variable_registers{x86::rdi, x86::rsi, x86::rcx, x86::rbx,
                                               x86::rbp, x86::r8,  x86::r9,  x86::r10,
                                               x86::r11, x86::r12, x86::r13};

inline x86::Mem in_context(std::size_t offset) {
  return x86::qword_ptr(context_register, static_cast<std::int32_t>(offset));
}

/// The System V x86-64 target, on AsmJit's assembler.
class X86Target final : public Target {
public:
  X86Target();

  [[nodiscard]] std::size_t register_count() const override { return variable_registers.size(); }
  Label new_label() override { return a_.newLabel().id(); }
  void bind(Label label) override { a_.bind(asmjit::Label(label)); }
  void align() override { a_.align(asmjit::AlignMode::kCode, 16); }
  [[nodiscard]] std::size_t offset() const override { return a_.offset(); }
  [[nodiscard]] std::size_t offset_of(Label label) const override {
    return code_.labelOffset(label);
  }
  Routines emit_routines(LayoutId first_layout, std::span<const Label> suspensions) override;
  Region finish() override;

  void open_frame() override;
  void close_frame() override;
  void set_frame_size(std::size_t words) override;
  void jump_if_stack_is_low(Label label) override;
  void jump_unless_stack_is_low(Label label) override;

  void jump(Label label) override { a_.jmp(asmjit::Label(label)); }
  void call(Label label) override { a_.call(asmjit::Label(label)); }
  void leave() override { a_.ret(); }
  void call_service() override { a_.call(service_); }
  void dispatch(Location subject, std::vector<Case> cases, Label others, ir::Others kinds,
                Label next) override;

  void move(Location to, Location from) override;
  void load(Location to_register, Location object, std::size_t field) override;
  void store(Location object, std::size_t field, Location value) override;
  void look_up(Location to_register, Location key, Word lowest, unsigned shift,
               Word table) override;
  void reserve(std::size_t words, Label full) override;
  void initialise(std::size_t words_back, Location value) override;
  void point_to(Location to_register, std::size_t words_back) override;
  void count(Location rewrites, Label exhausted) override;

  void jump_unless_both_small(Location a, Location b, Label label) override;
  void jump_if_both_objects(Location a, Location b, Label label) override;
  void compute(Location to, Arithmetic operation, Location a, Location b, Label hard) override;

  void test(Location a, Location b) override;
  void test_accumulator(Comparison comparison) override;
  void jump_on(Comparison comparison, Label holds, Label fails, Label next) override;
  void accumulate_truth(Comparison comparison) override;

private:
  struct Thrower : asmjit::ErrorHandler {
    void handleError(asmjit::Error error, const char* message,
                     asmjit::BaseEmitter* origin) override;
  };
  struct JumpTable {
    asmjit::Label start;
    std::vector<Label> entries;
  };

  /// A register, memory, or a constant of any size.
  static asmjit::Operand operand(Location location);
  /// The same, but a wide constant goes through rdx.
  asmjit::Operand source(Location location);
  x86::Gp in_register(Location location, const x86::Gp& spare);
  void store_word(const x86::Mem& to, Location value);
  void divide(Arithmetic operation, Location b, const asmjit::Label& hard);

  void jump_on(x86::CondCode condition, Label holds, Label fails, Label next);
  void search(const x86::Gp& subject, std::span<const Case> cases, Label others, Label next);
  bool jump_by_table(const x86::Gp& subject, std::span<const Case> cases, Label others);
  void accumulate_index(Word lowest, unsigned shift);
  void jump_by_index(std::vector<Label> entries);
  void save_registers();
  void restore_registers();

  Thrower thrower_;
  asmjit::CodeHolder code_;
  x86::Assembler a_;
  asmjit::Label service_;
  std::vector<std::size_t> frame_size_offsets_;
  std::vector<JumpTable> tables_;
};

} // namespace imi::engine::x86_64
