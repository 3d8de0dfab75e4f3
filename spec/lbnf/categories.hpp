#pragma once

#include "spec/lbnf/reader.hpp"
#include "spec/lbnf/tree.hpp"

#include <map>
#include <set>
#include <string>

namespace imi::spec::lbnf {

/// The token classes, nonterminals and sorts that a file's categories stand for. Errors are thrown
/// as Refusal.
class Categories {
public:
  Categories(SourcePtr source, Spec& spec, const ListProvider& list_of)
      : source_(std::move(source)), spec_(spec), list_of_(list_of) {}

  /// All tokens come before all rules, as BNFC tries them before its own.
  void declare_token(const Node& definition);
  /// For the left side of a rule.
  NonterminalId define(const Node& category);
  /// Requires that all categories be defined by now.
  GrammarSymbol use(const Node& category);

  [[nodiscard]] SortId sort_of(const GrammarSymbol& symbol) const;
  /// Null unless a token category has the name.
  const TokenClass* token_named(const Node& name);
  /// Null unless the sort is a list category's.
  [[nodiscard]] const ListSort* list_with_sort(SortId sort) const;

private:
  NonterminalId nonterminal(const Node& category);
  SortId sort(const Node& category);
  SortId list_sort(SortId element, Span span);
  [[nodiscard]] std::string canonical_name(const Node& category) const;

  SourcePtr source_;
  Spec& spec_;
  const ListProvider& list_of_;
  std::map<std::string, std::uint32_t> tokens_;
  std::map<std::string, NonterminalId> nonterminals_;
  std::set<std::string> defined_;
  std::map<SortId, ListSort> lists_; ///< By the elements' sort.
};

} // namespace imi::spec::lbnf
