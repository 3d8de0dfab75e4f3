#include "spec/notation/declarations.hpp"

#include "spec/notation/attributes.hpp"
#include "spec/notation/mentions.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/misfit.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

bool have_same_sorts(const Symbol& a, const Symbol& b) {
  return a.result == b.result &&
         std::equal(a.parameters.begin(), a.parameters.end(), b.parameters.begin(),
                    b.parameters.end(), [](Parameter x, Parameter y) { return x.sort == y.sort; });
}

/// Whether a call of `formal` may become one of `actual`, whose sort `a` is the same throughout.
bool can_stand_for(const Symbol& actual, const Symbol& formal) {
  if (actual.arity() != formal.arity()) {
    return false;
  }
  SortId instance = any_sort;
  for (std::size_t i = 0; i < actual.arity(); ++i) {
    const SortId given = formal.parameters[i].sort;
    const bool is_generic = actual.parameters[i].sort == any_sort;
    if (!fits(given, is_generic ? instance : actual.parameters[i].sort)) {
      return false;
    }
    instance = is_generic && instance == any_sort ? given : instance;
  }
  return fits(actual.result == any_sort ? instance : actual.result, formal.result);
}

void check_heading(const Scope& scope) {
  const auto& headings = scope.file().headings;
  if (headings.size() > 1) {
    scope.error(headings[1].name.span, "a file has only one `language` or `module` line");
  }
  std::unordered_set<std::string> names;
  for (const ModuleParameter& parameter : scope.module().parameters()) {
    if (!names.insert(parameter.name.text).second) {
      scope.error(parameter.name.span,
                  fmt::format("the parameter `{}` is declared twice", parameter.name.text));
    }
  }
}

} // namespace

Declarations::Declarations(Signature& signature, Modules& modules, const LoadOptions& options,
                           Diagnostics& diagnostics)
    : signature_(signature),
      modules_(modules), catalogue_{signature, modules, diagnostics, options.observe},
      progress_(modules.size()) {
  catalogue_.adopt(Modules::root);
  for (ModuleId id = 0; id < modules.size(); ++id) {
    const auto& unread = scopes_.emplace_back(catalogue_, id).file().unread_names;
    catalogue_.faulty_names.insert(unread.begin(), unread.end());
  }
}

std::optional<SortId> Declarations::declare(const Scope& scope, Sort sort) {
  if (const auto earlier = catalogue_.sorts.find(sort.name); earlier != catalogue_.sorts.end()) {
    if (earlier->second < first_declared_sort) {
      scope.error(sort.location.span, fmt::format("the sort `{}` is built in", sort.name));
    } else {
      report_second(scope, "the sort `" + sort.name + "`", sort.location,
                    signature_.sort(earlier->second).location);
    }
    return std::nullopt;
  }
  const SortId id = signature_.add_sort(std::move(sort));
  mention_sort(scope, signature_.sort(id).location.span, id);
  catalogue_.adopt(scope.id());
  return id;
}

std::optional<SymbolId> Declarations::twin_of(const Symbol& symbol) const {
  for (const SymbolId id : signature_.symbols_named(symbol.name)) {
    const Symbol& other = signature_.symbol(id);
    if ((other.kind != SymbolKind::builtin || other.builtin == Builtin::external) &&
        have_same_sorts(symbol, other)) {
      return id;
    }
  }
  return std::nullopt;
}

std::optional<SymbolId> Declarations::declare(const Scope& scope, Symbol symbol) {
  if (const auto twin = twin_of(symbol)) {
    report_second(scope, "`" + symbol.name + "`", symbol.location,
                  signature_.symbol(*twin).location);
    return std::nullopt;
  }
  mention_symbol(scope, symbol.location.span, symbol);
  const SymbolId id = signature_.add_symbol(std::move(symbol));
  catalogue_.adopt(scope.id());
  return id;
}

void Declarations::declare_sorts(ModuleId module) {
  if (progress_[module] >= Progress::sorts) {
    return;
  }
  progress_[module] = Progress::sorts;
  const Scope& here = scope(module);
  check_heading(here);
  for (const ModuleParameter& parameter : here.module().parameters()) {
    if (module == Modules::root && !parameter.profile) {
      declare(here, Sort{parameter.name.text, here.locate(parameter.name.span)});
    }
  }
  for (const SortExpression& sort : here.file().sorts) {
    declare(here, Sort{here.module().sort_name(sort), here.locate(sort.name.span)});
  }
}

void Declarations::declare_symbols(ModuleId module) {
  if (progress_[module] >= Progress::symbols) {
    return;
  }
  progress_[module] = Progress::symbols;
  const Scope& here = scope(module);
  for (const ModuleParameter& parameter : here.module().parameters()) {
    if (module == Modules::root && parameter.profile) {
      declare_each(here, {{parameter.name}, *parameter.profile, {}},
                   {.name = "", .kind = SymbolKind::operation, .is_partial = true});
    }
  }
  for (const SymbolDeclaration& declaration : here.file().constructors) {
    check_attributes(here, declaration.attributes, {});
    declare_each(here, declaration, {.name = "", .kind = SymbolKind::constructor});
  }
  for (const SymbolDeclaration& declaration : here.file().operations) {
    check_attributes(here, declaration.attributes, {"partial", "endless", "external"});
    declare_each(here, declaration, {.name = "", .kind = SymbolKind::operation});
  }
  for (const SymbolDeclaration& declaration : here.file().semantic_functions) {
    check_attributes(here, declaration.attributes, {"partial", "endless"});
    declare_each(here, declaration,
                 {.name = "", .kind = SymbolKind::operation, .is_semantic = true});
  }
}

void Declarations::declare_each(const Scope& scope, const SymbolDeclaration& declaration,
                                Symbol kind) {
  auto profile = scope.profile(declaration.profile);
  if (profile && kind.kind == SymbolKind::constructor && profile->result < first_declared_sort) {
    scope.error(declaration.profile.result.name.span,
                fmt::format("the built-in sort {} cannot gain constructors; declare `{}` under "
                            "`operations`",
                            signature_.sort(profile->result).name, declaration.names[0].text));
    profile.reset();
  }
  if (!profile) {
    for (const Word& name : declaration.names) {
      catalogue_.faulty_names.insert(name.text);
    }
    return;
  }
  kind.parameters = std::move(profile->parameters);
  kind.result = profile->result;
  kind.is_partial |= has_attribute(declaration.attributes, "partial");
  kind.is_endless = has_attribute(declaration.attributes, "endless");
  kind.allowed_warnings = attribute_values(declaration.attributes, "allow");
  if (has_attribute(declaration.attributes, "external")) {
    kind.kind = SymbolKind::builtin;
    kind.builtin = Builtin::external;
  }
  for (const Word& name : declaration.names) {
    kind.name = name.text;
    kind.location = scope.locate(name.span);
    declare(scope, kind);
  }
}

SortId Declarations::instantiate(ModuleId importer, std::string_view module, SortId element) {
  catalogue_.adopt(importer);
  const ModuleId id = modules_.imply(importer, module, signature_.sort(element).name);
  if (id == scopes_.size()) {
    scopes_.emplace_back(catalogue_, id);
    progress_.push_back(Progress::none);
  }
  declare_sorts(id);
  declare_symbols(id);
  return catalogue_.sorts.at(modules_[id].sort_name(scope(id).file().sorts.front()));
}

void Declarations::bind_arguments(ModuleId importer) {
  Scope& here = scope(importer);
  for (const SortExpression& sort : here.file().sorts) {
    for (const SortExpression& argument : sort.arguments) {
      static_cast<void>(here.sort(argument));
    }
  }
  for (const Instance::Edge& edge : here.module().imports) {
    if (edge.written == nullptr) {
      continue;
    }
    mention_module(here, edge.written->target.span, modules_[edge.target]);
    const auto parameters = modules_[edge.target].parameters();
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const SortExpression& argument = edge.written->arguments[i];
      if (!parameters[i].profile) {
        static_cast<void>(here.sort(argument));
      } else if (argument.arguments.empty()) {
        bind_operation(here, argument.name, scope(edge.target), parameters[i]);
      } else {
        here.error(argument.name.span, "expected the name of an operation");
        catalogue_.faulty_names.insert(parameters[i].name.text);
      }
    }
  }
}

void Declarations::bind_operation(Scope& importer, const Word& argument, Scope& imported,
                                  const ModuleParameter& parameter) {
  auto formal = parameter.profile ? imported.profile(*parameter.profile) : std::nullopt;
  if (!formal) {
    catalogue_.faulty_names.insert(parameter.name.text);
    return;
  }
  formal->name = parameter.name.text;
  formal->kind = SymbolKind::operation;
  formal->location = imported.locate(parameter.name.span);
  // An exact profile is best, and after that a declared symbol, which comes after the built-in.
  const Candidate* best = nullptr;
  for (const Candidate& candidate : importer.candidates(argument.text)) {
    const bool is_settled = best != nullptr && best->profile->kind != SymbolKind::builtin &&
                            have_same_sorts(*best->profile, *formal);
    if (!is_settled && can_stand_for(*candidate.profile, *formal)) {
      best = &candidate;
    }
  }
  if (best != nullptr) {
    mention_symbol(importer, argument.span, *best->profile);
    imported.add_parameter(best->symbol, std::move(*formal));
    return;
  }
  report_unfit_argument(importer, argument, *formal);
  catalogue_.faulty_names.insert(parameter.name.text);
}

void Declarations::declare_variables(ModuleId module) {
  Scope& here = scope(module);
  for (const VariableDeclaration& declaration : here.file().variables) {
    const auto sort = declaration.sort ? here.sort(*declaration.sort) : any_sort;
    for (const Word& name : declaration.names) {
      here.declare_variable(name, sort.value_or(faulty_sort));
      for (const SymbolId id : signature_.symbols_named(name.text)) {
        const Symbol& other = signature_.symbol(id);
        if (other.arity() == 0 && other.location.source == here.file().source) {
          report_second(here, "`" + name.text + "`", here.locate(name.span), other.location);
        }
      }
    }
  }
}

} // namespace imi::spec::notation
