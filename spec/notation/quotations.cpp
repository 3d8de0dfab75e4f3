#include "spec/notation/quotations.hpp"

#include "spec/characters.hpp"
#include "spec/notation/lexical.hpp"
#include "spec/notation/messages.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

/// The word, if the text is one word and nothing else.
std::optional<Span> lone_word(std::string_view source, Span text) {
  const std::string_view inside = source.substr(0, text.end);
  const std::size_t begin = std::min(inside.find_first_not_of(' ', text.begin), inside.size());
  const std::size_t end = name_end(inside, begin);
  if (end == begin || inside.find_first_not_of(' ', end) != std::string_view::npos) {
    return std::nullopt;
  }
  return Span{static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
}

} // namespace

Quotations::Quotations(const Spec& spec, std::function<QuotationParser()> make_parser)
    : spec_(spec), make_parser_(std::move(make_parser)) {
  for (const Nonterminal& nonterminal : spec.grammar.nonterminals) {
    grammar_sorts_.insert(nonterminal.sort);
  }
  for (const TokenClass& token : spec.grammar.tokens) {
    grammar_sorts_.insert(token.sort);
  }
}

bool Quotations::is_in_grammar(SortId sort) const {
  return grammar_sorts_.contains(sort) || (sort == int_sort && grammar_sorts_.contains(nat_sort));
}

std::vector<SortedTerm> Quotations::read(Span text, const std::vector<SortId>& sorts,
                                         const Scope& scope, AxiomVariables& variables) {
  const auto hole = [&](std::string_view word, Span span) -> std::optional<SortedTerm> {
    const std::string name = normalise_name(word);
    const auto id = variables.find(name);
    if (!id || (name != "_" && !is_in_grammar(variables[*id].declared_sort))) {
      return std::nullopt;
    }
    variables[*id].is_hole = true;
    // Where all numerals are NATs, an INT variable may still match one.
    const SortId sort = variables[*id].sort;
    return SortedTerm{Term::variable(*id, span),
                      sort == int_sort && !grammar_sorts_.contains(int_sort) ? nat_sort : sort};
  };
  // The commonest quotation of all needs no parser.
  const std::string_view source = scope.file().source->text();
  if (const auto word = lone_word(source, text)) {
    const auto only = hole(source.substr(word->begin, word->end - word->begin), *word);
    if (only && std::any_of(sorts.begin(), sorts.end(),
                            [&](SortId sort) { return fits(only->sort, sort); })) {
      return {{only->term, variables[only->term.variable_id()].sort}};
    }
  }
  if (!make_parser_) {
    return {};
  }
  if (spec_.grammar.empty()) {
    scope.error(text, "a quotation needs a grammar, and the spec has no `syntax`");
    return {};
  }
  if (!sorts.empty() &&
      std::none_of(sorts.begin(), sorts.end(), [&](SortId sort) { return is_in_grammar(sort); })) {
    scope.error(text, fmt::format("a quotation is syntax, but {} is wanted here",
                                  sorts_text(spec_.signature, sorts)));
    return {};
  }
  if (!parser_) {
    parser_ = make_parser_();
  }
  if (!parser_) {
    scope.error(text, "quotations cannot be read without a parser for the grammar");
    return {};
  }
  return parser_({scope.locate(text), sorts, hole}, scope.catalogue().diagnostics);
}

} // namespace imi::spec::notation
