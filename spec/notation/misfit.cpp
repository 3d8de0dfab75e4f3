#include "spec/notation/misfit.hpp"

#include "spec/characters.hpp"
#include "spec/notation/messages.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

constexpr std::size_t max_listed = 4;

void note_profile(Diagnostic& diagnostic, const Signature& signature, const Symbol& symbol) {
  if (diagnostic.notes.size() < max_listed) {
    diagnostic.notes.push_back(
        {symbol.location, fmt::format("`{}` is {} as `{}`", symbol.name,
                                      symbol.location.source ? "declared" : "built in",
                                      sorts_of_profile(signature, symbol))});
  }
}

bool takes(const Parameter& parameter, const Argument& argument) {
  return std::any_of(argument.sorts.begin(), argument.sorts.end(),
                     [&](SortId sort) { return fits(sort, parameter.sort); });
}

/// The number of leading arguments that fit. Requires the same arity.
std::size_t fitting_prefix(const Symbol& symbol, std::span<const Argument> arguments) {
  const auto stop =
      std::mismatch(symbol.parameters.begin(), symbol.parameters.end(), arguments.begin(), takes);
  return static_cast<std::size_t>(stop.first - symbol.parameters.begin());
}

/// Names like this one, or that extend it, whose symbols would take the arguments.
std::string suggest_fitting(const Scope& scope, const std::string& name,
                            std::span<const Argument> arguments) {
  std::vector<std::string> names;
  const Signature& signature = scope.signature();
  for (SymbolId id = signature.first_declared_symbol(); id < signature.symbol_count(); ++id) {
    const Symbol& symbol = signature.symbol(id);
    if (symbol.arity() == arguments.size() && scope.sees(id) && symbol.name != name &&
        fitting_prefix(symbol, arguments) == arguments.size() &&
        std::find(names.begin(), names.end(), symbol.name) == names.end() &&
        (symbol.name.starts_with(name) || name.starts_with(symbol.name) ||
         nearest_name(name, {&symbol.name, 1}))) {
      names.push_back(symbol.name);
    }
    if (names.size() > max_listed) {
      return "";
    }
  }
  return names.empty() ? "" : fmt::format("; did you mean {}?", one_of(quoted(names)));
}

/// `n - 1` for `n-1`, if each piece is a variable, a symbol or a numeral.
std::optional<std::string> as_difference(Scope& scope, const std::string& name) {
  std::string spaced;
  for (std::size_t begin = 0; begin < name.size();) {
    const std::size_t end = std::min(name.find('-', begin), name.size());
    const std::string piece = name.substr(begin, end - begin);
    if (piece == name || (piece.find_first_not_of("0123456789") != std::string::npos &&
                          scope.variable(piece) == nullptr && scope.candidates(piece).empty())) {
      return std::nullopt;
    }
    spaced += (begin == 0 ? "" : " - ") + piece;
    begin = end + 1;
  }
  return spaced;
}

std::string unknown_name_message(Scope& scope, const Node& node) {
  const std::string& name = node.word.text;
  const Signature& signature = scope.signature();
  if (name == "_" || scope.variable(name) != nullptr) {
    if (node.kind == Node::Kind::name) {
      return fmt::format("`{}` is a variable, but this term must be ground", name);
    }
    if (scope.declares_variable(name)) {
      return fmt::format("`{}` is a variable, and takes no arguments", name);
    }
  }
  for (const SymbolId id : signature.symbols_named(name)) {
    if (id < scope.catalogue().owners.size()) {
      return fmt::format("`{}` is declared in `{}`, which this module does not import", name,
                         scope.catalogue().modules[scope.catalogue().owners[id]].name);
    }
  }
  std::vector<std::string> names;
  if (node.kind == Node::Kind::name) {
    names = scope.variable_names();
  }
  for (SymbolId id = 0; id < signature.symbol_count(); ++id) {
    if (scope.sees(id) && (node.kind != Node::Kind::name || signature.symbol(id).arity() == 0)) {
      names.push_back(signature.symbol(id).name);
    }
  }
  auto meant = as_difference(scope, name);
  meant = meant ? meant : nearest_name(name, names);
  const bool may_be_variable = !meant && node.kind == Node::Kind::name;
  return fmt::format("`{}` is not declared{}", name,
                     may_be_variable ? " as a variable or a constant" : did_you_mean(meant));
}

void report_arity(Scope& scope, const Node& node, std::span<const Argument> arguments) {
  const std::vector<Candidate>& candidates = scope.candidates(node.word.text);
  std::vector<std::string> counts;
  for (const Candidate& candidate : candidates) {
    const std::string count = arguments_text(candidate.profile->arity());
    if (std::find(counts.begin(), counts.end(), count) == counts.end()) {
      counts.push_back(count);
    }
  }
  Diagnostic& diagnostic = scope.error(
      node.word.span,
      fmt::format("`{}` takes {}, but is given {}{}", node.word.text, one_of(counts),
                  arguments.empty() ? "none" : std::to_string(arguments.size()),
                  arguments.empty() ? "" : suggest_fitting(scope, node.word.text, arguments)));
  for (const Candidate& candidate : candidates) {
    note_profile(diagnostic, scope.signature(), *candidate.profile);
  }
}

std::string argument_name(const Node& node, std::size_t index) {
  if (node.kind != Node::Kind::primitive) {
    return fmt::format("argument {} of `{}`", index + 1, node.word.text);
  }
  if (node.word.text == "if") {
    return "the condition";
  }
  const char* const side = index == 0 ? "left " : "right ";
  return fmt::format("the {}operand of `{}`", node.arguments.size() == 1 ? "" : side,
                     node.word.text);
}

/// Each argument fits, but the last two, which are of the sort `a`, differ.
void report_disagreement(const Scope& scope, const Node& node,
                         std::span<const Argument> arguments) {
  const bool is_conditional = node.word.text == "if";
  scope.error(arguments.back().span,
              fmt::format("the {} of `{}` have different sorts: {}, and {}",
                          is_conditional ? "branches" : "arguments", node.word.text,
                          sorts_text(scope.signature(), arguments[arguments.size() - 2].sorts),
                          sorts_text(scope.signature(), arguments.back().sorts)));
}

void report_argument(const Scope& scope, const Node& node, std::span<const Argument> arguments,
                     std::size_t index, std::span<const Symbol* const> candidates) {
  std::vector<SortId> wanted;
  for (const Symbol* candidate : candidates) {
    const SortId sort = candidate->parameters[index].sort;
    if (std::none_of(wanted.begin(), wanted.end(), [&](SortId seen) { return fits(sort, seen); })) {
      std::erase_if(wanted, [&](SortId seen) { return fits(seen, sort); });
      wanted.push_back(sort);
    }
  }
  const std::string suggestion = suggest_fitting(scope, node.word.text, arguments);
  Diagnostic& diagnostic =
      report_wrong_sort(scope, argument_name(node, index), arguments[index], wanted);
  if (node.kind != Node::Kind::primitive) {
    diagnostic.message += suggestion;
    for (const Symbol* candidate : candidates) {
      note_profile(diagnostic, scope.signature(), *candidate);
    }
  }
}

} // namespace

void report_misfit(Scope& scope, const Node& node, std::span<const Argument> arguments) {
  const std::string& name = node.word.text;
  if (scope.catalogue().faulty_names.contains(name)) {
    return;
  }
  if (scope.candidates(name).empty()) {
    scope.error(node.word.span, unknown_name_message(scope, node));
    scope.catalogue().faulty_names.insert(name); // Once is enough.
    return;
  }
  // The candidates that fit farthest from the left are taken to be the ones meant.
  std::vector<const Symbol*> nearest;
  std::size_t index = 0;
  for (const auto& [symbol, profile] : scope.candidates(name)) {
    if (profile->arity() != arguments.size() ||
        (node.kind == Node::Kind::primitive && profile->kind != SymbolKind::builtin)) {
      continue;
    }
    const std::size_t fitting = fitting_prefix(*profile, arguments);
    if (fitting > index) {
      index = fitting;
      nearest.clear();
    }
    if (fitting == index) {
      nearest.push_back(profile);
    }
  }
  if (nearest.empty()) {
    report_arity(scope, node, arguments);
  } else if (index == arguments.size()) {
    report_disagreement(scope, node, arguments);
  } else {
    report_argument(scope, node, arguments, index, nearest);
  }
}

Diagnostic& report_wrong_sort(const Scope& scope, const std::string& what, const Argument& found,
                              const std::vector<SortId>& wanted) {
  std::string_view advice;
  if (wanted == std::vector{nat_sort} && found.sorts.front() == int_sort) {
    advice = "; `nat(...)` converts it";
  } else if (wanted == std::vector{string_sort}) {
    advice = "; `string(...)` converts it";
  }
  return scope.error(found.span, fmt::format("{} has the sort {}, but {} is wanted{}", what,
                                             sorts_text(scope.signature(), found.sorts),
                                             sorts_text(scope.signature(), wanted), advice));
}

void report_ambiguity(const Scope& scope, const Node& node, std::span<const Meaning> meanings) {
  std::vector<SortId> sorts;
  for (const Meaning& meaning : meanings) {
    if (std::find(sorts.begin(), sorts.end(), meaning.sort) == sorts.end()) {
      sorts.push_back(meaning.sort);
    }
  }
  const bool is_quotation = node.kind == Node::Kind::quotation;
  const bool lies_in_arguments =
      sorts.size() == 1 || (!is_quotation && meanings[0].profile->kind == SymbolKind::builtin);
  Diagnostic& diagnostic = scope.error(
      is_quotation ? node.span : node.word.span,
      fmt::format("{} is ambiguous here{}; give the sort of {}, as in `(... : SORT)`",
                  is_quotation ? "the quotation" : "`" + node.word.text + "`",
                  sorts.size() > 1 ? ", as it may concern " + sorts_text(scope.signature(), sorts)
                                   : "",
                  lies_in_arguments ? "an argument" : "the term"));
  for (const Meaning& meaning : meanings) {
    if (meaning.profile != nullptr && meaning.profile->kind != SymbolKind::builtin) {
      note_profile(diagnostic, scope.signature(), *meaning.profile);
    }
  }
}

void report_unfit_argument(Scope& scope, const Word& argument, const Symbol& formal) {
  if (scope.catalogue().faulty_names.contains(argument.text)) {
    return;
  }
  const std::vector<Candidate>& candidates = scope.candidates(argument.text);
  if (candidates.empty()) {
    scope.error(argument.span, unknown_name_message(scope, {Node::Kind::call, argument}));
    return;
  }
  Diagnostic& diagnostic = scope.error(
      argument.span, fmt::format("`{}` cannot stand for the parameter `{} : {}`", argument.text,
                                 formal.name, sorts_of_profile(scope.signature(), formal)));
  for (const Candidate& candidate : candidates) {
    note_profile(diagnostic, scope.signature(), *candidate.profile);
  }
}

void report_second(const Scope& scope, const std::string& what, const Location& second,
                   const Location& first) {
  const bool is_same_place = second.source == first.source && second.span == first.span;
  Diagnostic& diagnostic = scope.error(
      second.span, is_same_place ? what + " is declared by two instances of the module; let its "
                                          "name or its sorts hold a parameter in which they differ"
                                 : what + " is declared twice");
  if (!is_same_place && first.source != nullptr) {
    diagnostic.notes.push_back({first, "the other declaration is here"});
  }
}

} // namespace imi::spec::notation
