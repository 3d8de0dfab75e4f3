#include "engine/native/function_generator.hpp"

#include <algorithm>

namespace imi::engine {

FunctionGenerator::FunctionGenerator(Assembly& assembly, ir::FunctionId id)
    : assembly_(assembly), target_(assembly.target), id_(id),
      function_(assembly.compilation.program.functions[id]), liveness_(function_),
      labels_(function_.blocks.size()), at_entry_(function_.blocks.size()),
      now_(target_.register_count()) {
  std::generate(labels_.begin(), labels_.end(), [this] { return target_.new_label(); });
}

void FunctionGenerator::generate() {
  target_.align();
  target_.bind(assembly_.functions[id_]);
  receive(function_.parameters());
  at_entry_[0] = now_;
  for (block_ = 0; block_ < function_.blocks.size(); ++block_) {
    generate_block();
  }
  while (!set_aside_.empty()) {
    for (const std::function<void()>& rare_path : std::exchange(set_aside_, {})) {
      rare_path();
    }
  }
  target_.set_frame_size(frame_words_);
  Code& code = assembly_.code;
  code.largest_frame_words = std::max(code.largest_frame_words, frame_words_);
  for (const std::size_t site : framed_sites_) {
    code.sites[site].frame_words = frame_words_;
  }
}

void FunctionGenerator::generate_block() {
  target_.bind(labels_[block_]);
  if (!at_entry_[block_]) {
    return; // The only way here was for a comparison to be neither true nor false.
  }
  now_ = *at_entry_[block_];
  liveness_.enter(block_);
  const auto& instructions = block().instructions;
  for (index_ = 0; index_ < instructions.size(); ++index_) {
    forget_dead(index_);
    const ir::Instruction& instruction = instructions[index_];
    if (instruction.op != ir::Op::call) {
      generate_data(instruction);
    } else if (index_ + 1 == instructions.size() && block().ends_in_tail_call()) {
      generate_tail_call(instruction);
      return;
    } else {
      generate_call(instruction);
    }
  }
  forget_dead(index_);
  generate_exit(block().exit);
}

void FunctionGenerator::forget_dead(std::size_t from_index) {
  now_.keep_only([&](ir::Var var) { return liveness_.is_needed_from(from_index, var); });
}

Location FunctionGenerator::passing_location(std::size_t position) const {
  if (position < target_.register_count()) {
    return Location::reg(position);
  }
  position -= target_.register_count();
  assembly_.code.overflow_words = std::max(assembly_.code.overflow_words, position + 1);
  return {Location::Kind::overflow, position};
}

void FunctionGenerator::pass(const ir::Operands& operands) {
  std::vector<Move> moves;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    moves.push_back({passing_location(i), now_.find(operands[i])});
  }
  for (const Move& move : sequence(std::move(moves))) {
    target_.move(move.to, move.from);
  }
}

/// Takes parameters, or a call's results. The next call would overwrite the overflow area.
void FunctionGenerator::receive(const std::vector<ir::Var>& variables) {
  std::fill(now_.registers.begin(), now_.registers.end(), ir::no_var);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    Location location = passing_location(i);
    if (location.kind == Location::Kind::overflow) {
      set_frame(true);
      const Location slot = now_.free_slot();
      frame_words_ = std::max<std::size_t>(frame_words_, slot.index + 1);
      target_.move(slot, std::exchange(location, slot));
    }
    now_.put(location, variables[i]);
  }
}

Label FunctionGenerator::label_of_callee(ir::FunctionId callee) const {
  if (callee < ir::force) {
    return assembly_.functions[callee];
  }
  return callee == ir::force ? assembly_.routines.force : assembly_.routines.force_catching;
}

void FunctionGenerator::generate_call(const ir::Instruction& call) {
  set_frame(true);
  for (const ir::Var var : now_.registers) {
    if (var != ir::no_var && liveness_.is_needed_from(index_ + 1, var)) {
      spill(var);
    }
  }
  pass(call.operands);
  forget_dead(index_ + 1);
  std::fill(now_.registers.begin(), now_.registers.end(), ir::no_var);
  target_.call(label_of_callee(call.callee()));
  framed_sites_.push_back(assembly_.code.sites.size());
  assembly_.add_site(target_.offset(), {.kind = Site::Kind::call, .live = now_.occupied()});
  receive(call.results);
}

void FunctionGenerator::generate_tail_call(const ir::Instruction& call) {
  pass(call.operands);
  set_frame(false);
  // Any cycle of tail calls has one that does not go to a later function.
  if (call.callee() <= id_ || call.callee() >= ir::force) {
    poll_and_jump(label_of_callee(call.callee()));
  } else {
    target_.jump(label_of_callee(call.callee()));
  }
}

void FunctionGenerator::poll_and_jump(Label label) {
  target_.jump_unless_stack_is_low(label);
  call_service({.kind = Site::Kind::poll});
  target_.jump(label);
}

Label FunctionGenerator::next_label() const {
  return block_ + 1 < labels_.size() ? labels_[block_ + 1] : no_label;
}

void FunctionGenerator::generate_exit(const ir::Exit& exit) {
  switch (exit.kind) {
  case ir::Exit::Kind::unreachable:
    break;
  case ir::Exit::Kind::leave:
    pass(exit.operands);
    set_frame(false);
    target_.leave();
    break;
  case ir::Exit::Kind::jump:
    jump_to(exit.targets[0], exit.operands, next_label());
    break;
  case ir::Exit::Kind::branch:
    if (const std::optional<Comparison> comparison = std::exchange(in_flags_, std::nullopt)) {
      const Label holds = edge_to(exit.target_for(ir::Key::of(true_word)));
      const Label fails = edge_to(exit.target_for(ir::Key::of(false_word)));
      target_.jump_on(*comparison, holds, fails, next_label());
      break;
    }
    std::vector<Case> cases;
    for (std::size_t i = 0; i < exit.keys.size(); ++i) {
      cases.push_back({exit.keys[i], edge_to(exit.targets[i])});
    }
    target_.dispatch(now_.find(exit.operands[0]), std::move(cases),
                     exit.others.any() ? edge_to(exit.targets.back()) : no_label, exit.others,
                     next_label());
    break;
  }
}

/// What puts the variables where the block wants them. On the first edge that is where they are.
std::vector<Move> FunctionGenerator::moves_into(ir::BlockId block, const ir::Operands& arguments) {
  const std::vector<ir::Var>& parameters = function_.blocks[block].parameters;
  if (!at_entry_[block]) {
    Placement wanted = now_;
    const std::vector<ir::Var>& live = liveness_.live_in(block);
    wanted.keep_only(
        [&](ir::Var var) { return std::binary_search(live.begin(), live.end(), var); });
    std::vector<ir::Var> homeless;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const Location at = now_.find(arguments[i]);
      if (wanted.is_free(at) && (at.kind == Location::Kind::reg || !wanted.free_register())) {
        wanted.put(at, parameters[i]);
      } else {
        homeless.push_back(parameters[i]);
      }
    }
    for (const ir::Var parameter : homeless) {
      wanted.put(wanted.free_register().value_or(wanted.free_slot()), parameter);
    }
    wanted.has_frame = wanted.has_frame || !wanted.slots.empty();
    frame_words_ = std::max(frame_words_, wanted.slots.size());
    at_entry_[block] = std::move(wanted);
  }

  std::vector<Move> moves;
  at_entry_[block]->occupied().for_each([&](Location to) {
    const ir::Var var = at_entry_[block]->at(to);
    const auto parameter = std::find(parameters.begin(), parameters.end(), var);
    const ir::Operand source =
        parameter == parameters.end()
            ? ir::Operand::variable(var)
            : arguments[static_cast<std::size_t>(parameter - parameters.begin())];
    if (source != ir::Operand::variable(now_.at(to))) {
      moves.push_back({to, now_.find(source)});
    }
  });
  return sequence(std::move(moves));
}

void FunctionGenerator::jump_to(ir::BlockId block, const ir::Operands& arguments, Label next) {
  const std::vector<Move> moves = moves_into(block, arguments);
  const bool has_frame = at_entry_[block]->has_frame;
  set_frame(now_.has_frame || has_frame);
  for (const Move& move : moves) {
    target_.move(move.to, move.from);
  }
  set_frame(has_frame);
  if (block <= block_) {
    poll_and_jump(labels_[block]);
  } else if (labels_[block] != next) {
    target_.jump(labels_[block]);
  }
}

/// Where a branch goes to get to the block: straight there, unless something must move first.
Label FunctionGenerator::edge_to(ir::BlockId block) {
  if (moves_into(block, {}).empty() && at_entry_[block]->has_frame == now_.has_frame &&
      block > block_) {
    return labels_[block];
  }
  const Label detour = target_.new_label();
  set_aside_.emplace_back([this, block, detour, from = block_, placement = now_] {
    target_.bind(detour);
    now_ = placement;
    block_ = from;
    jump_to(block, {}, no_label);
  });
  return detour;
}

void FunctionGenerator::set_frame(bool wanted) {
  if (std::exchange(now_.has_frame, wanted) == wanted) {
    return;
  }
  if (!wanted) {
    target_.close_frame();
    return;
  }
  target_.open_frame();
  const Label back = target_.new_label();
  target_.jump_if_stack_is_low(
      aside({.kind = Site::Kind::poll}, [this, back] { target_.jump(back); }));
  target_.bind(back);
}

void FunctionGenerator::spill(ir::Var var) {
  if (!now_.slot_of(var)) {
    set_frame(true);
    const Location slot = now_.free_slot();
    target_.move(slot, now_.find(ir::Operand::variable(var)));
    now_.put(slot, var);
    frame_words_ = std::max(frame_words_, now_.slots.size());
  }
}

/// Gives the current instruction's result a register. Its operands stay where they are until the
/// caller writes that register.
Location FunctionGenerator::define(ir::Var var, std::optional<Location> preferred) {
  for (ir::Var& held : now_.registers) {
    held = held != ir::no_var && liveness_.is_needed_from(index_ + 1, held) ? held : ir::no_var;
  }
  std::optional<Location> chosen =
      preferred && preferred->kind == Location::Kind::reg && now_.is_free(*preferred)
          ? preferred
          : now_.free_register();
  if (!chosen) {
    chosen = least_wanted_register();
    spill(now_.at(*chosen));
  }
  now_.put(*chosen, var);
  return *chosen;
}

/// The one whose next use is farthest, looking a little way ahead; of those, one stored already.
Location FunctionGenerator::least_wanted_register() const {
  constexpr std::size_t horizon = 24;
  const auto& instructions = block().instructions;
  const auto rank = [&](ir::Var var) {
    const auto is_used_by = [var](const ir::Instruction& each) {
      return std::count(each.operands.begin(), each.operands.end(), ir::Operand::variable(var)) > 0;
    };
    const auto ahead = std::span(instructions).subspan(index_ + 1);
    const auto near = ahead.first(std::min(horizon, ahead.size()));
    return std::pair(std::find_if(near.begin(), near.end(), is_used_by) - near.begin(),
                     now_.slot_of(var).has_value());
  };
  std::size_t best = 0;
  auto best_rank = rank(now_.registers[0]);
  for (std::size_t i = 1; i < now_.registers.size(); ++i) {
    if (const auto each = rank(now_.registers[i]); each > best_rank) {
      std::tie(best, best_rank) = std::pair(i, each);
    }
  }
  return Location::reg(best);
}

void FunctionGenerator::call_service(Site site) {
  target_.call_service();
  if (now_.has_frame) {
    framed_sites_.push_back(assembly_.code.sites.size());
  }
  site.operation = function_.operation;
  assembly_.add_site(target_.offset(), std::move(site));
}

/// A rare path that asks for service, and then does the rest.
Label FunctionGenerator::aside(Site site, std::function<void()> then) {
  const Label label = target_.new_label();
  set_aside_.emplace_back([this, label, has_frame = now_.has_frame, site = std::move(site),
                           then = std::move(then)]() mutable {
    target_.bind(label);
    now_.has_frame = has_frame;
    call_service(std::move(site));
    if (then) {
      then();
    }
  });
  return label;
}

} // namespace imi::engine
