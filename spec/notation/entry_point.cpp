#include "spec/notation/entry_point.hpp"

#include "spec/notation/mentions.hpp"
#include "spec/notation/messages.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

struct HeaderItem {
  ModuleId module;
  Span span;
};

/// The item that replaces all the others, because its module imports theirs.
std::optional<HeaderItem> item_in_force(Declarations& declarations,
                                        const std::vector<HeaderItem>& items,
                                        std::string_view word) {
  if (items.empty()) {
    return std::nullopt;
  }
  const HeaderItem& last = items.back();
  for (const HeaderItem& other : std::span(items).first(items.size() - 1)) {
    const bool is_beside = other.module == last.module;
    if (is_beside || !declarations.catalogue().modules.sees(last.module, other.module)) {
      declarations.scope(last.module)
          .error(last.span,
                 is_beside
                     ? fmt::format("a module has only one `{}`", word)
                     : fmt::format("two imports have a `{}`, so the importer needs its own", word))
          .notes.push_back(
              {declarations.scope(other.module).locate(other.span), "this is the other"});
      break;
    }
  }
  return last;
}

void start_at_name(Grammar& grammar, const Scope& scope, const Word& name) {
  std::vector<std::string> names;
  for (const Nonterminal& nonterminal : grammar.nonterminals) {
    names.push_back(nonterminal.name);
  }
  const auto found = std::find(names.begin(), names.end(), scope.module().actual(name.text));
  if (found != names.end()) {
    grammar.start = static_cast<NonterminalId>(found - names.begin());
    mention_sort(scope, name.span, grammar.nonterminals[grammar.start].sort);
  } else if (!scope.catalogue().faulty_names.contains(name.text)) {
    scope.error(name.span, fmt::format("there is no nonterminal `{}`{}", name.text,
                                       did_you_mean(nearest_name(name.text, names))));
  }
}

/// Makes the start symbol agree with the sort of `run`'s variable, unless `start` has fixed it.
bool start_at_variable(Grammar& grammar, const Scope& scope, const Word& name, bool is_fixed) {
  const DeclaredVariable* variable = scope.variable(name.text);
  const Nonterminal& start = grammar.nonterminals[grammar.start];
  if (variable == nullptr || variable->sort == any_sort || variable->sort == start.sort) {
    return true;
  }
  if (variable->sort == faulty_sort) {
    return false;
  }
  const auto found =
      std::find_if(grammar.nonterminals.begin(), grammar.nonterminals.end(),
                   [&](const Nonterminal& other) { return other.sort == variable->sort; });
  if (is_fixed || found == grammar.nonterminals.end()) {
    scope.error(name.span, fmt::format("`{}` has the sort {}, but a program has the sort {}",
                                       name.text, scope.signature().sort(variable->sort).name,
                                       scope.signature().sort(start.sort).name));
    return false;
  }
  grammar.start = static_cast<NonterminalId>(found - grammar.nonterminals.begin());
  return true;
}

SymbolId add_run_symbol(Spec& spec, const Location& location) {
  std::string name = "run";
  while (!spec.signature.symbols_named(name).empty()) {
    name += '\'';
  }
  return spec.signature.add_symbol(
      {.name = name,
       .kind = SymbolKind::operation,
       .parameters = {{spec.grammar.nonterminals[spec.grammar.start].sort}},
       .result = string_sort,
       .location = location});
}

} // namespace

EntryPoint declare_entry_point(Spec& spec, Declarations& declarations,
                               std::span<const ModuleId> modules) {
  std::vector<HeaderItem> starts;
  std::vector<HeaderItem> runs;
  for (const ModuleId module : modules) {
    for (const Word& start : declarations.scope(module).file().starts) {
      starts.push_back({module, start.span});
    }
    for (const Run& run : declarations.scope(module).file().runs) {
      runs.push_back({module, run.variable.span});
    }
  }
  const auto start = item_in_force(declarations, starts, "start");
  if (start) {
    const Scope& scope = declarations.scope(start->module);
    start_at_name(spec.grammar, scope, scope.file().starts.back());
  }
  const auto item = item_in_force(declarations, runs, "run");
  if (!item) {
    return {};
  }
  const Scope& scope = declarations.scope(item->module);
  const Run& run = scope.file().runs.back();
  if (spec.grammar.empty()) {
    if (!scope.file().has_unread_grammar) {
      scope.error(item->span, "`run` needs a grammar, and the spec has no `syntax`");
    }
    return {};
  }
  const bool is_fixed = start && declarations.catalogue().modules.sees(start->module, item->module);
  if (!start_at_variable(spec.grammar, scope, run.variable, is_fixed)) {
    return {};
  }
  mention_variable(scope, run.variable, spec.grammar.nonterminals[spec.grammar.start].sort);
  spec.run = add_run_symbol(spec, scope.locate(item->span));
  return {item->module, &run};
}

} // namespace imi::spec::notation
