#include "engine/compiler/folding.hpp"

#include "engine/runtime/primitives.hpp"

namespace imi::engine {
namespace {

/// Larger values are left to run time, where the limits apply and the branch may never be taken.
constexpr std::size_t largest_folded_words = 64;
constexpr std::size_t largest_folded_integer_bits = 64;

/// Null unless the value is a small literal or a truth value.
spec::Term atom(const Representation& representation, Value value) {
  if (!value.is_constant() ||
      (value.has_header() && field_count_in(value.header()) > largest_folded_words)) {
    return {};
  }
  if (value.word() == true_word || value.word() == false_word) {
    return spec::Term::apply(value.word() == true_word ? spec::true_symbol : spec::false_symbol);
  }
  return representation.literal(value.word());
}

} // namespace

std::optional<Word> fold_primitive(Compilation& compilation, const ir::Instruction& instruction,
                                   const Values& operands) {
  const Representation& representation = compilation.representation;
  const spec::SymbolId symbol = instruction.symbol();
  const spec::Builtin builtin = representation.signature().symbol(symbol).builtin;
  if (builtin == spec::Builtin::equal) {
    const auto is_immediate = [](Value value) { return value.key() && !value.has_header(); };
    if (operands[0] == operands[1]) {
      return true_word;
    }
    if ((is_immediate(operands[0]) && operands[1].key()) ||
        (is_immediate(operands[1]) && operands[0].key())) {
      return false_word;
    }
  }
  if (representation.spec().has_effects(symbol) || builtin == spec::Builtin::to_source ||
      representation.counter(instruction.detail)) {
    return std::nullopt;
  }

  std::vector<spec::Term> arguments;
  for (std::size_t i = 0; i + 1 < operands.size(); ++i) {
    if (!arguments.emplace_back(atom(representation, operands[i]))) {
      return std::nullopt;
    }
  }
  Settings settings;
  settings.limits.integer_bits = largest_folded_integer_bits;
  const Outcome outcome = apply_primitive(representation.signature(), symbol, arguments, settings);
  if (outcome.stop != Stop::normal_form) {
    return std::nullopt;
  }
  return outcome.term.is_literal() ? compilation.pool.literal(outcome.term)
                                   : representation.nullary(outcome.term.symbol());
}

} // namespace imi::engine
