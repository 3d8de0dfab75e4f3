#include "spec/lbnf/categories.hpp"

#include "spec/lbnf/token_pattern.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

namespace imi::spec::lbnf {
namespace {

std::optional<TokenClass> builtin_token(const std::string& name) {
  if (name == "Ident") {
    return TokenClass{name, id_sort, TokenMeaning::identifier, R"(\p{L}[\p{L}0-9_']*)"};
  }
  if (name == "Integer") {
    return TokenClass{name, nat_sort, TokenMeaning::integer, "[0-9]+"};
  }
  if (name == "Double") {
    return TokenClass{name, string_sort, TokenMeaning::verbatim, R"([0-9]+\.[0-9]+(e-?[0-9]+)?)"};
  }
  if (name == "Char") {
    return TokenClass{name, string_sort, TokenMeaning::quoted, R"('([^'\\]|\\['\\tnrf])')"};
  }
  if (name == "String") {
    return TokenClass{name, string_sort, TokenMeaning::quoted, R"("([^"\\\n]|\\["\\tnrf])*")"};
  }
  return std::nullopt;
}

std::string without_level(const std::string& name) {
  return name.substr(0, name.find_last_not_of("0123456789") + 1);
}

} // namespace

void Categories::declare_token(const Node& definition) {
  const Node& name = definition[0];
  TokenClass token{name.text,
                   string_sort,
                   TokenMeaning::verbatim,
                   token_pattern(source_, definition[1]),
                   {source_, name.span}};
  if (name.text == "Ident") {
    token.sort = id_sort;
    token.meaning = TokenMeaning::identifier;
  }
  if (!tokens_.try_emplace(name.text, spec_.grammar.tokens.size()).second) {
    refuse(source_, name.span, fmt::format("the token {} is declared twice", name.text));
  }
  spec_.grammar.tokens.push_back(std::move(token));
}

const TokenClass* Categories::token_named(const Node& name) {
  if (name.kind != Node::Kind::name) {
    return nullptr;
  }
  if (!tokens_.contains(name.text)) {
    std::optional<TokenClass> token = builtin_token(name.text);
    if (!token) {
      return nullptr;
    }
    tokens_.emplace(name.text, spec_.grammar.tokens.size());
    spec_.grammar.tokens.push_back(std::move(*token));
  }
  return &spec_.grammar.tokens[tokens_.at(name.text)];
}

NonterminalId Categories::define(const Node& category) {
  if (token_named(category) != nullptr) {
    refuse(source_, category.span,
           fmt::format("{} is a token category, so it has no rules", category.text));
  }
  defined_.insert(canonical_name(category));
  return nonterminal(category);
}

GrammarSymbol Categories::use(const Node& category) {
  if (token_named(category) != nullptr) {
    return {.kind = GrammarSymbol::Kind::token, .index = tokens_.at(category.text)};
  }
  const std::string name = canonical_name(category);
  if (defined_.contains(name)) {
    return {.kind = GrammarSymbol::Kind::nonterminal, .index = nonterminal(category)};
  }
  std::vector<std::string> known(defined_.begin(), defined_.end());
  known.insert(known.end(), {"Ident", "Integer", "Double", "Char", "String"});
  for (const auto& [token, index] : tokens_) {
    known.push_back(token);
  }
  std::string advice;
  if (category.kind == Node::Kind::list) {
    advice = "; `separator` or `terminator` would give it some";
  } else if (const std::optional<std::string> nearest = nearest_name(name, known)) {
    advice = fmt::format("; did you mean {}?", *nearest);
  }
  refuse(source_, category.span, fmt::format("the category {} has no rules{}", name, advice));
}

/// Level 0 is the category itself.
std::string Categories::canonical_name(const Node& category) const {
  if (category.kind == Node::Kind::list) {
    return "[" + canonical_name(category[0]) + "]";
  }
  const std::string base = without_level(category.text);
  return category.text == base + "0" && !tokens_.contains(category.text) ? base : category.text;
}

NonterminalId Categories::nonterminal(const Node& category) {
  const std::string name = canonical_name(category);
  if (const auto known = nonterminals_.find(name); known != nonterminals_.end()) {
    return known->second;
  }
  std::vector<Nonterminal>& all = spec_.grammar.nonterminals;
  Nonterminal made{.name = name,
                   .location = {source_, category.span},
                   .is_generated = category.kind == Node::Kind::list};
  if (made.is_generated || name != without_level(name)) {
    made.sort = sort(category);
  } else if (std::any_of(all.begin(), all.end(),
                         [&](const Nonterminal& other) { return other.name == name; })) {
    refuse(source_, category.span, fmt::format("another file has a nonterminal {} already", name));
  } else {
    made.sort = spec_.signature.add_sort({name, made.location, true});
  }
  all.push_back(std::move(made));
  return nonterminals_[name] = static_cast<NonterminalId>(all.size() - 1);
}

SortId Categories::sort(const Node& category) {
  if (category.kind == Node::Kind::list) {
    return list_sort(sort(category[0]), category.span);
  }
  if (const TokenClass* token = token_named(category)) {
    return token->sort;
  }
  const NonterminalId base =
      nonterminal({category.kind, category.span, without_level(category.text)});
  return spec_.grammar.nonterminals[base].sort;
}

SortId Categories::list_sort(SortId element, Span span) {
  const auto [place, is_new] = lists_.try_emplace(element);
  ListSort& list = place->second;
  if (is_new && list_of_) {
    list = list_of_(element);
  } else if (is_new) {
    Signature& signature = spec_.signature;
    const Location location{source_, span};
    list.sort = signature.add_sort({"LIST(" + signature.sort(element).name + ")", location, true});
    list.nil = signature.add_symbol({.name = "nil", .result = list.sort, .location = location});
    list.cons = signature.add_symbol({.name = "cons",
                                      .parameters = {{element}, {list.sort}},
                                      .result = list.sort,
                                      .location = location});
  }
  return list.sort;
}

SortId Categories::sort_of(const GrammarSymbol& symbol) const {
  return symbol.kind == GrammarSymbol::Kind::token ? spec_.grammar.tokens[symbol.index].sort
                                                   : spec_.grammar.nonterminals[symbol.index].sort;
}

const ListSort* Categories::list_with_sort(SortId sort) const {
  for (const auto& [element, list] : lists_) {
    if (list.sort == sort) {
      return &list;
    }
  }
  return nullptr;
}

} // namespace imi::spec::lbnf
