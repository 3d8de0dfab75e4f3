#include "engine/compiler/evaluator.hpp"

#include "engine/compiler/folding.hpp"

#include <algorithm>

namespace imi::engine {

Evaluator::Evaluator(Compilation& compilation, ValueStore& store, ir::Function& output,
                     std::size_t parameter_count)
    : compilation_(compilation), store_(store),
      builder_(output, parameter_count, compilation.pool) {}

Values Evaluator::values_of(const ir::Operands& operands) {
  Values values;
  for (const ir::Operand& operand : operands) {
    values.push_back(value_of(operand));
  }
  return values;
}

void Evaluator::bind(const std::vector<ir::Var>& variables, const Values& values) {
  for (std::size_t i = 0; i < variables.size(); ++i) {
    slot(variables[i]) = values[i];
  }
}

void Evaluator::unfold(const ir::Function& function, const Values& arguments, Arrivals& returns) {
  const std::size_t outer_frame = std::exchange(frame_, frame_end_);
  frame_end_ += function.variable_count;
  environment_.resize(std::max(environment_.size(), frame_end_));
  bind(function.parameters(), arguments);

  const auto later = [](const Waiting& a, const Waiting& b) { return a.target > b.target; };
  Agenda agenda;
  std::size_t ordered = 0;
  ir::BlockId next = 0;
  while (next != ir::no_block) {
    next = run(function.blocks[next], agenda, returns);
    while (next == ir::no_block && !agenda.empty()) {
      while (ordered < agenda.size()) {
        std::push_heap(agenda.begin(), agenda.begin() + std::ptrdiff_t(++ordered), later);
      }
      next = agenda.front().target;
      Arrivals arrivals;
      for (; !agenda.empty() && agenda.front().target == next; --ordered) {
        std::pop_heap(agenda.begin(), agenda.end(), later);
        arrivals.push_back(std::move(agenda.back().arrival));
        agenda.pop_back();
      }
      std::ignore = resume(arrivals, function.blocks[next].parameters);
    }
  }
  frame_end_ = std::exchange(frame_, outer_frame);
}

/// False if nothing arrived.
bool Evaluator::resume(const Arrivals& arrivals, const std::vector<ir::Var>& variables) {
  if (arrivals.size() == 1) {
    builder_.continue_at(arrivals[0].block);
    bind(variables, arrivals[0].values);
  } else if (arrivals.size() > 1) {
    bind(variables, meet(arrivals));
  }
  return !arrivals.empty();
}

/// Gives the block to run next, if no other way can still lead to it.
ir::BlockId Evaluator::run(const ir::Block& block, Agenda& agenda, Arrivals& returns) {
  steps_ += block.instructions.size() + 1;
  for (const ir::Instruction& instruction : block.instructions) {
    if (&instruction == &block.instructions.back() && block.ends_in_tail_call()) {
      dispatch(instruction, returns);
      return ir::no_block;
    }
    if (!execute(instruction)) {
      return ir::no_block;
    }
  }
  switch (block.exit.kind) {
  case ir::Exit::Kind::branch:
    return branch(block.exit, agenda);
  case ir::Exit::Kind::jump:
    agenda.push_back({block.exit.targets[0], {builder_.current(), values_of(block.exit.operands)}});
    break;
  case ir::Exit::Kind::leave:
    returns.push_back({builder_.current(), values_of(block.exit.operands)});
    break;
  case ir::Exit::Kind::unreachable:
    break;
  }
  return ir::no_block;
}

ir::BlockId Evaluator::branch(const ir::Exit& exit, Agenda& agenda) {
  const Value subject = value_of(exit.operands[0]);
  std::optional<ir::Key> key = subject.key();
  if (!key) {
    key = builder_.known_key(subject.operand());
  }
  if (key) {
    const ir::BlockId target = exit.target_for(*key);
    if (agenda.empty() || target == ir::no_block) {
      return target;
    }
    agenda.push_back({target, {builder_.current(), {}}});
    return ir::no_block;
  }

  std::vector<ir::Key> keys;
  std::vector<ir::BlockId> targets;
  for (std::size_t i = 0; i < exit.targets.size(); ++i) {
    if (i == exit.keys.size()) {
      targets.push_back(exit.targets[i]);
    } else if (builder_.may_be(subject.operand(), exit.keys[i])) {
      keys.push_back(exit.keys[i]);
      targets.push_back(exit.targets[i]);
    }
  }
  ++unknown_branches_;
  const std::vector<ir::BlockId> blocks = builder_.branch(subject.operand(), keys, exit.others);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    agenda.push_back({targets[i], {blocks[i], {}}});
  }
  return ir::no_block;
}

/// False if the path ends here.
bool Evaluator::execute(const ir::Instruction& instruction) {
  const auto operand = [&](std::size_t i) { return value_of(instruction.operands[i]); };
  const auto give = [&](Value value) { slot(instruction.results[0]) = value; };
  switch (instruction.op) {
  case ir::Op::allocate:
    give(store_.object(instruction.subject, values_of(instruction.operands)));
    return true;
  case ir::Op::load:
    give(operand(0).has_header()
             ? operand(0).field(instruction.detail)
             : builder_.load(instruction.subject, instruction.detail, operand(0).operand()));
    return true;
  case ir::Op::call: {
    Arrivals returns;
    dispatch(instruction, returns);
    return resume(returns, instruction.results);
  }
  case ir::Op::primitive:
    return primitive(instruction);
  case ir::Op::stuck:
  case ir::Op::fill:
    builder_.append({instruction.op, instruction.subject, instruction.detail,
                     materialise(values_of(instruction.operands))},
                    0);
    return instruction.op != ir::Op::stuck;
  case ir::Op::count:
    builder_.count(operand(0).operand());
    return true;
  default:
    give(operand(0).is_partial() || operand(1).is_partial()
             ? ir::Operand::constant(false_word) // only `same` takes objects
             : builder_.combine(instruction.op, operand(0).operand(), operand(1).operand()));
    return true;
  }
}

bool Evaluator::primitive(const ir::Instruction& instruction) {
  const Values arguments = values_of(instruction.operands);
  if (const std::optional<Word> folded = fold_primitive(compilation_, instruction, arguments)) {
    slot(instruction.results[0]) = ir::Operand::constant(*folded);
    return true;
  }
  const Representation& representation = compilation_.representation;
  const spec::SymbolId symbol = instruction.symbol();
  ir::Instruction residual{instruction.op, symbol, instruction.detail, materialise(arguments)};
  slot(instruction.results[0]) = representation.spec().has_effects(symbol)
                                     ? builder_.append(std::move(residual), 1)[0]
                                     : builder_.shared(std::move(residual));
  return compilation_.signature().symbol(symbol).builtin != spec::Builtin::error ||
         representation.may_stay(symbol);
}

/// Forcing a known value needs no `force`.
void Evaluator::dispatch(const ir::Instruction& instruction, Arrivals& returns) {
  const Values arguments = values_of(instruction.operands);
  if (instruction.callee() < ir::force) {
    call(instruction.callee(), arguments, returns);
    return;
  }
  const std::optional<ir::Key> key = arguments[0].key();
  if (key && !key->is_suspension()) {
    returns.push_back({builder_.current(), {arguments[0]}});
  } else if (key && instruction.callee() == ir::force) {
    call(compilation_.program.function_of_suspension(key->word), arguments, returns);
  } else {
    emit_call(instruction.callee(), arguments, returns);
  }
}

void Evaluator::emit_call(ir::FunctionId callee, const Values& arguments, Arrivals& returns) {
  ir::Instruction call{.op = ir::Op::call, .subject = callee, .operands = materialise(arguments)};
  const bool repeats = callee == ir::force_catching || compilation_.program.has_effects(callee);
  const ir::Operand result =
      repeats ? builder_.append(std::move(call), 1)[0] : builder_.shared(std::move(call));
  returns.push_back({builder_.current(), {result}});
}

Values Evaluator::meet(const Arrivals& arrivals) {
  return jump_together(arrivals);
}

Values Evaluator::jump_together(const Arrivals& arrivals) {
  ir::BlockId dominator = arrivals[0].block;
  for (const Arrival& arrival : arrivals) {
    dominator = builder_.common_dominator(dominator, arrival.block);
  }
  const ir::BlockId join = builder_.new_block(dominator);
  for (const Arrival& arrival : arrivals) {
    builder_.continue_at(arrival.block);
    builder_.end(ir::Exit::jump(join, materialise(arrival.values)));
  }
  builder_.continue_at(join);
  Values parameters(arrivals[0].values.size());
  std::generate(parameters.begin(), parameters.end(), [&] { return builder_.add_parameter(join); });
  return parameters;
}

std::optional<ir::Operand> Evaluator::at_hand(Value value) const {
  if (!value.is_partial()) {
    return value.operand();
  }
  for (auto [each, last] = materialised_.equal_range(value.word()); each != last; ++each) {
    if (builder_.dominates_current(each->second.first)) {
      return each->second.second;
    }
  }
  return std::nullopt;
}

ir::Operand Evaluator::materialise(Value value) {
  if (const std::optional<ir::Operand> operand = at_hand(value)) {
    return *operand;
  }
  std::vector<std::pair<Value, ir::Operands>> path{{value, {}}};
  for (;;) {
    auto& [object, fields] = path.back();
    if (fields.size() < field_count_in(object.header())) {
      const Value field = object.field(fields.size());
      if (const std::optional<ir::Operand> operand = at_hand(field)) {
        fields.push_back(*operand);
      } else {
        path.emplace_back(field, ir::Operands{});
      }
      continue;
    }
    const ir::Operand built = builder_.allocate(object.header(), std::move(fields));
    materialised_.insert({object.word(), {builder_.current(), built}});
    path.pop_back();
    if (path.empty()) {
      return built;
    }
    path.back().second.push_back(built);
  }
}

ir::Operands Evaluator::materialise(const Values& values) {
  ir::Operands operands;
  operands.reserve(values.size());
  for (const Value value : values) {
    operands.push_back(materialise(value));
  }
  return operands;
}

} // namespace imi::engine
