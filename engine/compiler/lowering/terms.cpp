#include "engine/compiler/lowering/terms.hpp"

#include "spec/substitution.hpp"

#include <algorithm>

namespace imi::engine {

using ir::Operand;
using spec::Builtin;

Builtin TermLowering::builtin_of(const spec::Term& term) const {
  return term.is_application() ? lowering_.signature().symbol(term.symbol()).builtin
                               : Builtin::none;
}

bool TermLowering::is_control(const spec::Term& term) const {
  const Builtin builtin = builtin_of(term);
  return builtin == Builtin::conditional || builtin == Builtin::conjunction ||
         builtin == Builtin::disjunction || builtin == Builtin::catch_error;
}

spec::SortId TermLowering::any_sort_in(const spec::Term& call) const {
  const auto& parameters = lowering_.signature().symbol(call.symbol()).parameters;
  spec::SortId sort = spec::any_sort;
  for (std::size_t i = 0; i < parameters.size() && sort == spec::any_sort; ++i) {
    if (parameters[i].sort == spec::any_sort) {
      sort = spec::sort_of(lowering_.signature(), call[i], scope_.variables);
    }
  }
  return sort;
}

// Strict applications may nest deeply, so they are walked with a stack of their own.
Operand TermLowering::value(const spec::Term& term) {
  struct Visit {
    const spec::Term* term;
    ir::Operands arguments{};
  };
  std::vector<Visit> path{{&term}};
  for (;;) {
    auto& [node, arguments] = path.back();
    const bool is_leaf = !node->is_application() || is_control(*node);
    if (const std::size_t next = arguments.size(); !is_leaf && next < node->arguments().size()) {
      if (lowering_.signature().symbol(node->symbol()).parameters[next].lazy) {
        arguments.push_back(suspend((*node)[next]));
      } else {
        path.push_back({&(*node)[next]});
      }
      continue;
    }
    const Operand result = is_leaf ? leaf(*node) : apply(*node, std::move(arguments));
    path.pop_back();
    if (path.empty()) {
      return result;
    }
    path.back().arguments.push_back(result);
  }
}

Operand TermLowering::leaf(const spec::Term& term) {
  if (term.is_literal()) {
    return Operand::constant(lowering_.pool().literal(term));
  }
  if (term.is_variable()) {
    const Scope::Binding binding = *scope_.bindings[term.variable_id()];
    return binding.is_lazy ? call(ir::force, {binding.value, scope_.place}) : binding.value;
  }
  return joined(term);
}

Operand TermLowering::apply(const spec::Term& term, ir::Operands arguments) {
  if (builtin_of(term) != Builtin::none) {
    return builtin(term, std::move(arguments));
  }
  if (const std::optional<ir::FunctionId> callee = lowering_.program().of_symbol[term.symbol()]) {
    arguments.push_back(scope_.place);
    return call(*callee, std::move(arguments));
  }
  return construct(term.symbol(), std::move(arguments),
                   scope_.places_from_spans ? Operand::constant(place_word(term.span()))
                                            : scope_.place);
}

Operand TermLowering::construct(spec::SymbolId symbol, ir::Operands arguments, Operand place) {
  const Representation& representation = lowering_.representation();
  if (representation.counter(lowering_.signature().symbol(symbol).result)) {
    return arguments.empty() ? Operand::constant(small_word(0))
                             : builder_.combine(ir::Op::counter_add, arguments[0],
                                                Operand::constant(small_word(1)));
  }
  if (!representation.is_boxed(symbol)) {
    return Operand::constant(representation.nullary(symbol));
  }
  if (representation.spec().is_located(symbol)) {
    arguments.push_back(place);
  }
  return builder_.allocate(representation.header(symbol), std::move(arguments));
}

Operand TermLowering::call(ir::FunctionId callee, ir::Operands arguments) {
  ir::Instruction call{.op = ir::Op::call, .subject = callee, .operands = std::move(arguments)};
  return lowering_.program().has_effects(callee) ? builder_.append(std::move(call), 1)[0]
                                                 : builder_.shared(std::move(call));
}

Operand TermLowering::builtin(const spec::Term& term, ir::Operands arguments) {
  const Operand falsity = Operand::constant(false_word);
  const Operand nothing = Operand::constant(small_word(0));
  const spec::SortId sort = any_sort_in(term);
  switch (builtin_of(term)) {
  case Builtin::caught:
    return *scope_.caught;
  case Builtin::equal:
    return equal(arguments[0], arguments[1], sort);
  case Builtin::not_equal:
    return builder_.combine(ir::Op::same, equal(arguments[0], arguments[1], sort), falsity);
  case Builtin::negation:
    if (!lowering_.representation().is_open(spec::bool_sort)) {
      return builder_.combine(ir::Op::same, arguments[0], falsity);
    }
    break;
  // An argument that only orders the effects has been computed by now, and need not be built.
  case Builtin::write:
    if (!lowering_.representation().is_open(spec::string_sort)) {
      primitive(term.symbol(), {arguments[0], nothing}, spec::any_sort);
      return arguments[1];
    }
    break;
  case Builtin::read_word:
  case Builtin::read_line:
    return primitive(term.symbol(), {nothing}, spec::any_sort);
  default:
    break;
  }
  return primitive(term.symbol(), std::move(arguments), sort);
}

Operand TermLowering::primitive(spec::SymbolId symbol, ir::Operands arguments, spec::SortId sort) {
  const bool never_fails = lowering_.signature().symbol(symbol).builtin == Builtin::equal;
  arguments.push_back(never_fails ? Operand::constant(no_place) : scope_.place);
  ir::Instruction instruction{ir::Op::primitive, symbol, sort, std::move(arguments)};
  return lowering_.representation().spec().has_effects(symbol)
             ? builder_.append(std::move(instruction), 1)[0]
             : builder_.shared(std::move(instruction));
}

Operand TermLowering::equal(Operand a, Operand b, spec::SortId sort) {
  if (b < a) {
    std::swap(a, b); // so that `x == y` and `y == x` are shared
  }
  if (!lowering_.representation().has_objects(sort) || (b.is_constant && !is_object(b.word))) {
    return builder_.combine(ir::Op::same, a, b);
  }
  if (const std::optional<ir::FunctionId> function = lowering_.equality_function(sort)) {
    return call(*function, {a, b});
  }
  return primitive(lowering_.signature().builtin(Builtin::equal), {a, b}, sort);
}

/// A lazy argument: an object that holds the term's variables, and a function that evaluates it.
Operand TermLowering::suspend(const spec::Term& term) {
  if (term.is_variable()) {
    return scope_.bindings[term.variable_id()]->value;
  }
  if (term.is_literal()) {
    return leaf(term);
  }
  Layout layout{
      .kind = Layout::Kind::suspension, .body = term, .captured = spec::variables_of(term)};
  ir::Operands fields;
  for (const spec::VariableId variable : layout.captured) {
    layout.sorts.push_back(scope_.variables[variable].sort);
    fields.push_back(scope_.bindings[variable]->value);
  }
  if (scope_.caught) {
    layout.sorts.push_back(spec::string_sort);
    fields.push_back(*scope_.caught);
  }
  Word& header = suspension_headers_[term];
  if (header == 0 || field_count_in(header) != fields.size()) {
    header = lowering_.representation().add_suspension(layout);
    ir::Function function{.linkage = ir::Function::Linkage::suspension,
                          .operation = builder_.function().operation,
                          .has_effects = lowering_.program().forcing_has_effects ||
                                         lowering_.has_effects(term)};
    ir::Builder builder(function, 2, lowering_.pool());
    Scope inner = scope_;
    inner.place = lowering_.place_of_call(function);
    std::uint32_t field = 0;
    for (const spec::VariableId variable : layout.captured) {
      inner.bindings[variable]->value = builder.load(header, field++, Operand::variable(0));
    }
    if (inner.caught) {
      inner.caught = builder.load(header, field, Operand::variable(0));
    }
    TermLowering(lowering_, builder, std::move(inner)).leave_with(term);
    ir::Program& program = lowering_.program();
    const ir::FunctionId id = program.add(std::move(function));
    program.suspensions.push_back({layout_in(header), id});
  }
  return builder_.allocate(header, std::move(fields));
}

} // namespace imi::engine
