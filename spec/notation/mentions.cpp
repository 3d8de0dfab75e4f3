#include "spec/notation/mentions.hpp"

#include "spec/notation/messages.hpp"

#include <fmt/core.h>

namespace imi::spec::notation {

void mention_module(const Scope& scope, Span span, const Instance& module) {
  if (const auto& observe = scope.catalogue().observe) {
    const auto& headings = module.file->headings;
    observe({Mention::Kind::module,
             module.name,
             "module " + module.name,
             scope.locate(span),
             {module.file->source, headings.empty() ? Span{0, 0} : headings.front().name.span}});
  }
}

void mention_sort(const Scope& scope, Span span, SortId id) {
  if (const auto& observe = scope.catalogue().observe) {
    const Sort& sort = scope.signature().sort(id);
    observe({Mention::Kind::sort, sort.name,
             (sort.is_syntax ? "nonterminal " : "sort ") + sort.name, scope.locate(span),
             sort.location});
  }
}

void mention_token(const Scope& scope, Span span, const TokenClass& token) {
  if (const auto& observe = scope.catalogue().observe) {
    observe({Mention::Kind::token, token.name,
             fmt::format("{} : {} = /{}/", token.name, scope.signature().sort(token.sort).name,
                         token.pattern),
             scope.locate(span), token.location});
  }
}

void mention_symbol(const Scope& scope, Span span, const Symbol& symbol) {
  if (const auto& observe = scope.catalogue().observe) {
    observe({symbol.kind == SymbolKind::constructor ? Mention::Kind::constructor
                                                    : Mention::Kind::operation,
             symbol.name, symbol.name + " : " + sorts_of_profile(scope.signature(), symbol),
             scope.locate(span), symbol.location});
  }
}

void mention_variable(const Scope& scope, const Word& name, SortId sort) {
  const auto& observe = scope.catalogue().observe;
  const DeclaredVariable* declared = observe ? scope.variable(name.text) : nullptr;
  if (declared != nullptr) {
    const bool has_sort = sort != any_sort && sort != faulty_sort;
    observe({Mention::Kind::variable, name.text,
             has_sort ? name.text + " : " + scope.signature().sort(sort).name : name.text,
             scope.locate(name.span), scope.locate(declared->span)});
  }
}

} // namespace imi::spec::notation
