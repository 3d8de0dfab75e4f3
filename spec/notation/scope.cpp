#include "spec/notation/scope.hpp"

#include "spec/characters.hpp"
#include "spec/notation/mentions.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/prelude.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

/// Finding the variable that a name derives from takes quadratic time.
constexpr std::size_t longest_derived_name = 200;

/// Removes one digit, prime or underscore from the name's end.
bool strip_decoration(std::string& name) {
  constexpr std::string_view prime = "′";
  if (name.ends_with(prime)) {
    name.resize(name.size() - prime.size());
    return true;
  }
  if (name.empty() || std::string_view("0123456789'_").find(name.back()) == std::string::npos) {
    return false;
  }
  name.pop_back();
  return true;
}

} // namespace

void Catalogue::adopt(ModuleId owner) {
  for (; sort_count < signature.sort_count(); ++sort_count) {
    const Sort& sort = signature.sort(sort_count);
    if (const auto [earlier, is_new] = sorts.emplace(sort.name, sort_count); !is_new) {
      diagnostics.error(sort.location, fmt::format("the sort `{}` is declared twice", sort.name))
          .notes = first_declared_at(signature.sort(earlier->second).location);
    }
  }
  owners.resize(signature.symbol_count(), owner);
}

Diagnostic& Scope::error(Span span, std::string message) const {
  stop_at_error_limit(catalogue_.diagnostics);
  Diagnostic& diagnostic = catalogue_.diagnostics.error(locate(span), std::move(message));
  if (!module().arguments.empty() && module().imported_at.source != nullptr) {
    diagnostic.notes.push_back(
        {module().imported_at, fmt::format("in `{}`, which is imported here", module().name)});
  }
  return diagnostic;
}

std::optional<SortId> Scope::sort(const SortExpression& expression) const {
  const auto found = catalogue_.sorts.find(module().sort_name(expression));
  if (found == catalogue_.sorts.end()) {
    report_unknown_sort(expression);
    return std::nullopt;
  }
  if (catalogue_.observe) {
    mention_sort(*this, expression.name.span, found->second);
    for (const SortExpression& argument : expression.arguments) {
      static_cast<void>(sort(argument));
    }
  }
  return found->second;
}

void Scope::report_unknown_sort(const SortExpression& expression) const {
  const std::string name = module().sort_name(expression);
  const std::string& head = expression.name.text;
  // A parameter's sort is reported at the import, and any other at its first use.
  const bool is_parameter = expression.arguments.empty() && &module().actual(head) != &head;
  if (is_parameter || catalogue_.faulty_names.contains(head) ||
      !std::all_of(expression.arguments.begin(), expression.arguments.end(),
                   [&](const SortExpression& argument) { return sort(argument).has_value(); }) ||
      !catalogue_.faulty_names.insert(name).second) {
    return;
  }
  std::vector<std::string> names;
  for (SortId id = any_sort + 1; id < signature().sort_count(); ++id) {
    names.push_back(signature().sort(id).name);
  }
  std::string advice = did_you_mean(nearest_name(name, names));
  for (const PreludeFile& entry : prelude_files()) {
    if (entry.module != head && fold_case(entry.module) == fold_case(head) && name != head) {
      advice = fmt::format("; `import {}{}` in the header would declare it", entry.module,
                           name.substr(head.size()));
    }
  }
  error(expression.name.span, fmt::format("the sort `{}` is not declared{}", name, advice));
}

std::optional<Symbol> Scope::profile(const Profile& profile) const {
  Symbol symbol;
  bool is_sound = true;
  const auto resolve = [&](const SortExpression& expression) {
    const auto id = sort(expression);
    is_sound &= id.has_value();
    return id.value_or(any_sort);
  };
  for (const ParameterSort& parameter : profile.parameters) {
    symbol.parameters.push_back({resolve(parameter.sort), parameter.lazy});
  }
  symbol.result = resolve(profile.result);
  return is_sound ? std::optional(std::move(symbol)) : std::nullopt;
}

bool Scope::sees(SymbolId symbol) const {
  return symbol < signature().first_declared_symbol() ||
         (symbol < catalogue_.owners.size() &&
          catalogue_.modules.sees(id_, catalogue_.owners[symbol]));
}

void Scope::add_parameter(SymbolId actual, Symbol formal) {
  parameters_.emplace_back(actual, std::move(formal));
}

const std::vector<Candidate>& Scope::candidates(const std::string& name) {
  const auto [entry, is_new] = candidates_.try_emplace(name);
  if (is_new) {
    for (const auto& [actual, formal] : parameters_) {
      if (formal.name == name) {
        entry->second.push_back({actual, &formal});
      }
    }
    for (const SymbolId symbol : signature().symbols_named(name)) {
      if (sees(symbol)) {
        entry->second.push_back({symbol, &signature().symbol(symbol)});
      }
    }
  }
  return entry->second;
}

void Scope::declare_variable(const Word& name, SortId sort) {
  const auto [earlier, is_new] =
      variables_.try_emplace(name.text, DeclaredVariable{sort, name.span});
  if (!is_new) {
    error(name.span, fmt::format("the variable `{}` is declared twice", name.text)).notes =
        first_declared_at(locate(earlier->second.span));
  }
  mention_variable(*this, name, sort);
}

const DeclaredVariable* Scope::variable(std::string name) const {
  do {
    if (const auto found = variables_.find(name); found != variables_.end()) {
      return &found->second;
    }
  } while (name.size() <= longest_derived_name && strip_decoration(name));
  return nullptr;
}

std::vector<std::string> Scope::variable_names() const {
  std::vector<std::string> names;
  names.reserve(variables_.size());
  for (const auto& entry : variables_) {
    names.push_back(entry.first);
  }
  std::sort(names.begin(), names.end());
  return names;
}

} // namespace imi::spec::notation
