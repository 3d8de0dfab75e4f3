#include "spec/notation/repetitions.hpp"

#include <fmt/core.h>

namespace imi::spec::notation {
namespace {

/// As it is written: `Exp*`, `{Exp ","}+`.
std::string repetition_name(const Grammar& grammar, const GrammarSymbol& element,
                            const Part& part) {
  const std::string& name = element.kind == GrammarSymbol::Kind::token
                                ? grammar.tokens[element.index].name
                                : grammar.nonterminals[element.index].name;
  if (part.repetition == Repetition::optional) {
    return name + "?";
  }
  const char mark = part.repetition == Repetition::any ? '*' : '+';
  return part.separator ? fmt::format("{{{} \"{}\"}}{}", name, part.separator->text, mark)
                        : name + mark;
}

} // namespace

SortId sort_of(const Grammar& grammar, const GrammarSymbol& symbol) {
  return symbol.kind == GrammarSymbol::Kind::token ? grammar.tokens[symbol.index].sort
                                                   : grammar.nonterminals[symbol.index].sort;
}

std::pair<SymbolId, SymbolId> empty_and_full(const Signature& signature, SortId sort) {
  const std::vector<SymbolId>& constructors = signature.sort(sort).constructors;
  return {constructors.at(0), constructors.at(1)};
}

GrammarSymbol Repetitions::symbol_for(const Scope& scope, const GrammarSymbol& element,
                                      const Part& part) {
  Grammar& grammar = spec_.grammar;
  const SortId sort = declarations_.instantiate(
      scope.id(), part.repetition == Repetition::optional ? "Option" : "List",
      sort_of(grammar, element));
  const auto [entry, is_new] =
      by_name_.try_emplace(repetition_name(grammar, element, part),
                           static_cast<NonterminalId>(grammar.nonterminals.size()));
  GrammarSymbol whole{GrammarSymbol::Kind::nonterminal, entry->second};
  if (is_new) {
    grammar.nonterminals.push_back({entry->first, sort, scope.locate(part.word.span), true});
    add_productions(scope, element, part, whole);
  }
  return whole;
}

// No production here is a chain, so a hole for a list has one parse:
//   X?     ::= ε | X                 X* ::= ε | X X*
//   {X s}* ::= ε | X | X s {X s}+    X+ ::= X | X X+    {X s}+ ::= X | X s {X s}+
void Repetitions::add_productions(const Scope& scope, const GrammarSymbol& element,
                                  const Part& part, const GrammarSymbol& whole) {
  const auto add = [&](std::vector<GrammarSymbol> symbols, Term action) {
    spec_.grammar.productions.push_back({.nonterminal = whole.index,
                                         .symbols = std::move(symbols),
                                         .action = std::move(action),
                                         .location = scope.locate(part.word.span)});
  };
  const auto [empty, full] = empty_and_full(spec_.signature, sort_of(spec_.grammar, whole));
  const Term first = Term::variable(0);
  if (part.repetition != Repetition::some) {
    add({}, Term::apply(empty));
  }
  if (part.repetition == Repetition::optional) {
    add({element}, Term::apply(full, {first}));
    return;
  }
  if (part.separator || part.repetition == Repetition::some) {
    add({element}, Term::apply(full, {first, Term::apply(empty)}));
  }
  const Term longer = Term::apply(full, {first, Term::variable(1)});
  if (!part.separator) {
    add({element, whole}, longer);
    return;
  }
  Part rest = part;
  rest.repetition = Repetition::some;
  add({element, {.text = part.separator->text}, symbol_for(scope, element, rest)}, longer);
}

} // namespace imi::spec::notation
