#pragma once

#include "engine/compiler/liveness.hpp"
#include "engine/native/code.hpp"
#include "engine/native/placement.hpp"
#include "engine/native/target.hpp"

#include <functional>

namespace imi::engine {

/// What the functions of one program share while their code is made.
struct Assembly {
  const Compilation& compilation;
  Target& target;
  Code& code;
  std::vector<Label> functions{};
  Routines routines{};

  void add_site(std::size_t offset, Site site) const;
};

/// Allocates registers and selects instructions for one function, in a single pass over its blocks.
/// The first edge into a block decides where its variables are, and the others move theirs to
/// match. Rare paths are set aside to the function's end.
class FunctionGenerator {
public:
  FunctionGenerator(Assembly& assembly, ir::FunctionId id);
  void generate();

private:
  // Control and registers: function_generator.cpp.
  void generate_block();
  void generate_call(const ir::Instruction& call);
  void generate_tail_call(const ir::Instruction& call);
  void generate_exit(const ir::Exit& exit);
  void pass(const ir::Operands& operands);
  void receive(const std::vector<ir::Var>& variables);
  [[nodiscard]] Location passing_location(std::size_t position) const;
  [[nodiscard]] Label label_of_callee(ir::FunctionId callee) const;
  [[nodiscard]] Label next_label() const;
  std::vector<Move> moves_into(ir::BlockId block, const ir::Operands& arguments);
  void jump_to(ir::BlockId block, const ir::Operands& arguments, Label next);
  Label edge_to(ir::BlockId block);
  void poll_and_jump(Label label);
  void set_frame(bool wanted);
  void spill(ir::Var var);
  Location define(ir::Var var, std::optional<Location> preferred = {});
  [[nodiscard]] Location least_wanted_register() const;
  void forget_dead(std::size_t from_index);
  void call_service(Site site);
  Label aside(Site site, std::function<void()> then);

  // Data: instruction_selection.cpp.
  void generate_data(const ir::Instruction& instruction);
  void generate_allocations();
  void generate_counter_arithmetic(const ir::Instruction& instruction);
  void generate_primitive(const ir::Instruction& instruction);
  void generate_comparison(const ir::Instruction& instruction, Comparison comparison);
  [[nodiscard]] bool is_only_branched_on(const ir::Instruction& comparison) const;
  Site site_of(const ir::Instruction& instruction, Site::Kind kind);
  void keep_accumulator(const ir::Instruction& instruction, Location first_operand);

  [[nodiscard]] const ir::Block& block() const { return function_.blocks[block_]; }

  Assembly& assembly_;
  Target& target_;
  ir::FunctionId id_;
  const ir::Function& function_;
  Liveness liveness_;
  std::vector<Label> labels_;
  std::vector<std::optional<Placement>> at_entry_;
  std::vector<std::function<void()>> set_aside_;
  std::vector<std::size_t> framed_sites_;
  std::size_t frame_words_ = 0;

  ir::BlockId block_ = 0;
  std::size_t index_ = 0; ///< Of the instruction being generated.
  Placement now_;
  std::optional<Comparison> in_flags_; ///< The subject of the block's branch, if it is there.
};

} // namespace imi::engine
