// Equality of a sort's terms as a compiled function, in the manner of a derived instance.

#include "engine/compiler/lowering/lower.hpp"
#include "engine/compiler/lowering/terms.hpp"

#include <algorithm>

namespace imi::engine {

std::optional<ir::FunctionId> Lowering::equality_function(spec::SortId sort) {
  if (const auto found = equalities_.find(sort); found != equalities_.end()) {
    return found->second;
  }
  const auto& constructors = signature().sort(sort).constructors;
  const auto has_lazy_field = [this](spec::SymbolId constructor) {
    const auto& parameters = signature().symbol(constructor).parameters;
    return std::any_of(parameters.begin(), parameters.end(), [](auto each) { return each.lazy; });
  };
  if (sort < spec::first_declared_sort || representation_.is_open(sort) ||
      std::any_of(constructors.begin(), constructors.end(), has_lazy_field)) {
    return std::nullopt;
  }
  equalities_to_lower_.push_back(sort);
  return equalities_[sort] = program_.add({});
}

ir::Function Lowering::lower_equality(spec::SortId sort) {
  ir::Function function;
  ir::Builder builder(function, 2, pool_);
  TermLowering terms(*this, builder, {});
  const ir::Operand a = ir::Operand::variable(0);
  const ir::Operand b = ir::Operand::variable(1);
  const auto answer = [&](ir::BlockId block, bool truth) {
    builder.continue_at(block);
    builder.end(ir::Exit::leave({ir::Operand::constant(truth_word(truth))}));
  };
  const auto go_on_if = [&](ir::Operand test, bool wanted) {
    if (!test.is_constant) {
      const auto ways = builder.branch(test, {{false, truth_word(wanted)}}, {.immediates = true});
      answer(ways[1], !wanted);
      builder.continue_at(ways[0]);
    }
  };

  go_on_if(builder.combine(ir::Op::same, a, b), false);
  std::vector<ir::Key> keys;
  ir::Others nullaries;
  for (const spec::SymbolId constructor : signature().sort(sort).constructors) {
    if (representation_.is_boxed(constructor)) {
      keys.push_back({true, representation_.header(constructor)});
    } else {
      nullaries.immediates = true;
    }
  }
  const std::vector<ir::BlockId> cases = builder.branch(a, keys, nullaries);
  if (nullaries.any()) {
    answer(cases.back(), false);
  }
  for (std::size_t i = 0; i < keys.size(); ++i) {
    builder.continue_at(cases[i]);
    const auto ways = builder.branch(b, {keys[i]}, {nullaries.immediates, keys.size() > 1});
    if (ways.size() > 1) {
      answer(ways[1], false);
    }
    builder.continue_at(ways[0]);
    const Word header = keys[i].word;
    const auto& sorts = representation_.layout(layout_in(header)).sorts;
    ir::Operand equal = ir::Operand::constant(true_word);
    for (std::uint32_t field = 0; field < sorts.size(); ++field) {
      go_on_if(equal, true);
      equal =
          terms.equal(builder.load(header, field, a), builder.load(header, field, b), sorts[field]);
    }
    builder.end(ir::Exit::leave({equal}));
  }
  return function;
}

} // namespace imi::engine
