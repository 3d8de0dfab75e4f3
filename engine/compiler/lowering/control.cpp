// The part of TermLowering that branches: `if`, `and`, `or` and `catch`.

#include "engine/compiler/lowering/terms.hpp"

namespace imi::engine {

void TermLowering::leave_with(const spec::Term& term) {
  follow(term, nullptr);
}

void TermLowering::leave_unrewritten(spec::SymbolId symbol, ir::Operands arguments,
                                     spec::SortId sort) {
  unrewritten(symbol, std::move(arguments), sort, nullptr);
}

ir::Operand TermLowering::joined(const spec::Term& control) {
  const bool is_shared =
      !scope_.caught && !lowering_.program().forcing_has_effects && !lowering_.has_effects(control);
  if (const auto found = joined_.find(control);
      is_shared && found != joined_.end() && builder_.dominates_current(found->second.first)) {
    return found->second.second;
  }
  Ways ways;
  follow(control, &ways);
  ir::BlockId dominator = ways.empty() ? builder_.current() : ways[0].first;
  for (const auto& way : ways) {
    dominator = builder_.common_dominator(dominator, way.first);
  }
  const ir::BlockId join = builder_.new_block(dominator);
  for (const auto& [block, result] : ways) {
    builder_.continue_at(block);
    builder_.end(ir::Exit::jump(join, {result}));
  }
  builder_.continue_at(join);
  const ir::Operand result = builder_.add_parameter(join);
  if (is_shared) {
    joined_[control] = {join, result};
  }
  return result;
}

void TermLowering::follow(const spec::Term& term, Ways* ways) {
  if (builtin_of(term) == spec::Builtin::catch_error) {
    catch_errors(term, ways);
  } else if (is_control(term)) {
    choose(term, ways);
  } else {
    finish(value(term), ways);
  }
}

void TermLowering::finish(ir::Operand result, Ways* ways) {
  if (ways != nullptr) {
    ways->emplace_back(builder_.current(), result);
  } else {
    builder_.end(ir::Exit::leave({result}));
  }
}

void TermLowering::choose(const spec::Term& term, Ways* ways) {
  const spec::Builtin builtin = builtin_of(term);
  const ir::Operand test = value(term[0]);
  const auto take = [&](ir::Key key) {
    const bool truth = key.word == true_word;
    if (key.is_boxed || (!truth && key.word != false_word)) {
      ir::Operands arguments{test};
      for (const spec::Term& argument : term.arguments().subspan(1)) {
        arguments.push_back(suspend(argument));
      }
      unrewritten(term.symbol(), std::move(arguments), any_sort_in(term), ways);
    } else if (builtin == spec::Builtin::conditional) {
      follow(term[truth ? 1 : 2], ways);
    } else if (truth == (builtin == spec::Builtin::conjunction)) {
      follow(term[1], ways);
    } else {
      finish(ir::Operand::constant(key.word), ways);
    }
  };
  if (const std::optional<ir::Key> key = builder_.known_key(test)) {
    take(*key);
    return;
  }
  const bool open = lowering_.representation().is_open(spec::bool_sort);
  const std::vector<ir::Key> keys{{false, true_word}, {false, false_word}};
  const std::vector<ir::BlockId> blocks = builder_.branch(test, keys, {open, open});
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    builder_.continue_at(blocks[i]);
    take(i < keys.size() ? keys[i] : ir::Key{.is_boxed = true});
  }
}

void TermLowering::catch_errors(const spec::Term& term, Ways* ways) {
  const ir::Operands arguments{suspend(term[0]), scope_.place};
  const ir::Operand result = builder_.append(
      {.op = ir::Op::call, .subject = ir::force_catching, .operands = arguments}, 1)[0];
  const Word header = lowering_.representation().caught_error_header();
  const std::vector<ir::BlockId> blocks = builder_.branch(result, {{true, header}}, {true, true});
  builder_.continue_at(blocks[1]);
  finish(result, ways);
  builder_.continue_at(blocks[0]);
  const auto outer = std::exchange(scope_.caught, builder_.load(header, 0, result));
  follow(term[1], ways);
  scope_.caught = outer;
}

void TermLowering::unrewritten(spec::SymbolId symbol, ir::Operands arguments, spec::SortId sort,
                               Ways* ways) {
  if (lowering_.representation().may_stay(symbol)) {
    finish(construct(symbol, std::move(arguments), scope_.place), ways);
    return;
  }
  arguments.push_back(scope_.place);
  builder_.append({ir::Op::stuck, symbol, sort, std::move(arguments)}, 0);
}

} // namespace imi::engine
