#include "engine/compiler/lowering/lower.hpp"

#include "engine/compiler/lowering/matching.hpp"
#include "engine/compiler/lowering/terms.hpp"
#include "spec/traversal.hpp"

#include <algorithm>

namespace imi::engine {

bool Lowering::has_effects(const spec::Term& term) const {
  return spec::any_subterm(term, [this](const spec::Term& part) {
    return part.is_application() && representation_.spec().has_effects(part.symbol());
  });
}

bool Lowering::has_lazy_effects(const spec::Term& term) const {
  return spec::any_subterm(term, [this](const spec::Term& part) {
    if (!part.is_application() ||
        signature().symbol(part.symbol()).kind == spec::SymbolKind::builtin) {
      return false;
    }
    const auto& parameters = signature().symbol(part.symbol()).parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (parameters[i].lazy && has_effects(part[i])) {
        return true;
      }
    }
    return false;
  });
}

ir::Program Lowering::lower(const spec::Term& entry) && {
  const spec::Spec& spec = representation_.spec();
  // The spec's own analysis has not seen the entry, whose lazy effects may run in any operation.
  const bool anything_has_effects = entry && has_lazy_effects(entry);
  program_.forcing_has_effects =
      anything_has_effects ||
      std::any_of(spec.axioms.begin(), spec.axioms.end(), [this](const spec::Axiom& axiom) {
        return has_lazy_effects(axiom.right) ||
               std::any_of(axiom.conditions.begin(), axiom.conditions.end(),
                           [this](const auto& each) { return has_lazy_effects(each.subject); });
      });

  program_.of_symbol.resize(signature().symbol_count());
  for (spec::SymbolId symbol = 0; symbol < signature().symbol_count(); ++symbol) {
    const spec::Symbol& declared = signature().symbol(symbol);
    if (declared.kind == spec::SymbolKind::operation && declared.builtin == spec::Builtin::none) {
      program_.of_symbol[symbol] = program_.add(
          {.linkage = entry ? ir::Function::Linkage::internal : ir::Function::Linkage::exported,
           .operation = symbol,
           .has_effects = anything_has_effects || spec.has_effects(symbol)});
    }
  }
  for (spec::SymbolId symbol = 0; symbol < signature().symbol_count(); ++symbol) {
    if (const std::optional<ir::FunctionId> id = program_.of_symbol[symbol]) {
      ir::Function function = program_.functions[*id];
      lower_axioms(*this, symbol, function);
      program_.functions[*id] = std::move(function);
    }
  }
  if (entry) {
    ir::Function function{.linkage = ir::Function::Linkage::exported, .has_effects = true};
    ir::Builder builder(function, 0, pool_);
    TermLowering(*this, builder, Scope{.places_from_spans = true}).leave_with(entry);
    program_.entry = program_.add(std::move(function));
  }
  while (!equalities_to_lower_.empty()) {
    const spec::SortId sort = equalities_to_lower_.back();
    equalities_to_lower_.pop_back();
    ir::Function function = lower_equality(sort);
    program_.functions[equalities_[sort]] = std::move(function);
  }
  std::sort(program_.suspensions.begin(), program_.suspensions.end(),
            [](const auto& a, const auto& b) { return a.layout < b.layout; });
  return std::move(program_);
}

} // namespace imi::engine
