#include "spec/notation/coverage.hpp"

#include "spec/notation/messages.hpp"
#include "spec/substitution.hpp"

#include <fmt/core.h>

#include <limits>

namespace imi::spec::notation {
namespace {

constexpr std::size_t any_argument = std::numeric_limits<std::size_t>::max();

/// Two left sides can overlap only if their keys are equal, or one is for any argument.
std::pair<SymbolId, std::size_t> key_of(const Term& left) {
  if (left.arguments().empty() || left[0].is_variable()) {
    return {left.symbol(), any_argument};
  }
  return {left.symbol(), left[0].is_application() ? left[0].symbol() : left[0].hash()};
}

} // namespace

void Coverage::add(const Scope& scope, const Equation& equation, const Axiom& axiom) {
  if (!axiom.left) {
    excuse(equation.left);
    return;
  }
  defined_.insert(key_of(axiom.left));
  if (!axiom.right) {
    return;
  }
  check_not_overridden(scope, axiom);
  if (axiom.conditions.empty() && scope.id() != Modules::root) {
    unconditional_[key_of(axiom.left)].push_back(
        {axiom.left, axiom.otherwise, axiom.location, scope.id()});
  }
}

void Coverage::excuse(const Expression& left) {
  const Node& head = left.nodes.back();
  const Node* first = head.arguments.empty() ? nullptr : &left.nodes[head.arguments.front()];
  const bool names_one = first != nullptr && first->kind == Node::Kind::call &&
                         !spec_.signature.symbols_named(first->word.text).empty();
  attempted_.emplace(head.word.text, names_one ? first->word.text : "");
}

void Coverage::check_not_overridden(const Scope& scope, const Axiom& axiom) const {
  for (const Key& key : {key_of(axiom.left), Key{axiom.left.symbol(), any_argument}}) {
    const auto found = unconditional_.find(key);
    if (found == unconditional_.end()) {
      continue;
    }
    for (const Unconditional& earlier : found->second) {
      if (earlier.module == scope.id()) {
        break; // The module's own axioms come last, and `imi check` compares them.
      }
      if ((axiom.otherwise || !earlier.otherwise) && match(earlier.left, axiom.left)) {
        scope
            .error(
                axiom.left.span(),
                fmt::format("an axiom of `{}` already covers this case, and cannot be overridden",
                            scope.catalogue().modules[earlier.module].name))
            .notes.push_back({earlier.location,
                              earlier.otherwise ? "this is that axiom"
                                                : "`[otherwise]` here would leave room for it"});
        return;
      }
    }
  }
}

void Coverage::report_missing_equations(const Catalogue& catalogue) const {
  const Signature& signature = spec_.signature;
  std::set<SymbolId> labels;
  for (const Production& production : spec_.grammar.productions) {
    if (production.action.is_application()) {
      labels.insert(production.action.symbol());
    }
  }
  for (SymbolId id = signature.first_declared_symbol(); id < signature.symbol_count(); ++id) {
    const Symbol& function = signature.symbol(id);
    if (!function.is_semantic || function.is_partial || function.arity() == 0 ||
        !signature.sort(function.parameters[0].sort).is_syntax ||
        defined_.contains({id, any_argument}) || attempted_.contains({function.name, ""}) ||
        catalogue.faulty_names.contains(function.name)) {
      continue;
    }
    for (const SymbolId label : signature.sort(function.parameters[0].sort).constructors) {
      const Symbol& constructor = signature.symbol(label);
      if (labels.contains(label) && !defined_.contains({id, label}) &&
          !attempted_.contains({function.name, constructor.name})) {
        stop_at_error_limit(catalogue.diagnostics);
        catalogue.diagnostics
            .error(constructor.location,
                   fmt::format("the production `{}` has no equation for the semantic function `{}`",
                               constructor.name, function.name))
            .notes.push_back(
                {function.location, "if that is meant, mark the function `[partial]`"});
      }
    }
  }
}

} // namespace imi::spec::notation
