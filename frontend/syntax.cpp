#include "frontend/syntax.hpp"

#include "frontend/lexer/token_value.hpp"
#include "frontend/parser/messages.hpp"
#include "frontend/unparser/unparser.hpp"

#include <algorithm>
#include <mutex>

namespace imi::frontend {

struct Syntax::Parts {
  Parts(const spec::Spec& spec, spec::Diagnostics& diagnostics)
      : signature(spec.signature), parser(spec.grammar), lexer(parser.rules, diagnostics) {}

  /// Null, after a report, if the phrase has several terms or none.
  spec::Term sole_term(const Sentence& sentence, const Forest& forest, Readings& readings,
                       PhraseId root, spec::Diagnostics& diagnostics) const {
    try {
      if (const std::optional<Clash> clash = readings.find_clash(root)) {
        diagnostics.add(describe_clash(parser, signature, sentence, forest, readings, *clash));
        return {};
      }
      return readings.term(root);
    } catch (const spec::Refusal& refusal) {
      diagnostics.add(refusal.diagnostic());
      return {};
    }
  }

  /// A quotation of just a token, where the context asks for the token's sort.
  [[nodiscard]] std::optional<spec::SortedTerm>
  lone_token(const Sentence& sentence, const std::vector<spec::SortId>& sorts) const {
    const Lexeme& lexeme = sentence.lexemes[0];
    if (sentence.error || sentence.lexemes.size() != 2 ||
        parser.rules.is_literal(lexeme.terminal)) {
      return std::nullopt;
    }
    const bool is_hole = lexeme.hole != absent;
    const spec::SortId sort =
        is_hole ? sentence.holes[0].sort : parser.rules.token_class(lexeme.terminal).sort;
    if (sort >= spec::first_declared_sort || std::count(sorts.begin(), sorts.end(), sort) == 0) {
      return std::nullopt;
    }
    return spec::SortedTerm{is_hole ? sentence.holes[0].term
                                    : token_value(parser.rules.token_class(lexeme.terminal),
                                                  {sentence.source, lexeme.span}),
                            sort};
  }

  const spec::Signature& signature;
  const Parser parser;
  const Lexer lexer;
  std::once_flag unparser_is_made; ///< Most runs never need it.
  std::optional<Unparser> unparser;
};

Syntax::Syntax(const spec::Spec& spec, spec::Diagnostics& diagnostics)
    : parts_(std::make_unique<Parts>(spec, diagnostics)) {}

Syntax::~Syntax() = default;

std::vector<Token> Syntax::tokenize(const spec::Location& text,
                                    spec::Diagnostics& diagnostics) const {
  Sentence sentence = parts_->lexer.scan(text);
  if (sentence.error) {
    diagnostics.add(*sentence.error);
  }
  sentence.lexemes.pop_back();
  std::vector<Token> tokens;
  tokens.reserve(sentence.lexemes.size());
  for (const Lexeme& lexeme : sentence.lexemes) {
    tokens.push_back({parts_->parser.rules.name(lexeme.terminal), lexeme.span});
  }
  return tokens;
}

spec::Term Syntax::parse(const spec::Location& text, spec::Diagnostics& diagnostics,
                         std::optional<spec::NonterminalId> start, std::vector<bool>* used) const {
  const Parser& parser = parts_->parser;
  if (parser.rules.grammar().empty()) {
    diagnostics.error({text.source, {}}, "the spec has no grammar to parse this with");
    return {};
  }
  const Sentence sentence = parts_->lexer.scan(text);
  const spec::NonterminalId nonterminal = start.value_or(parser.rules.grammar().start);
  const Parse parse = parser.parse(sentence, {&nonterminal, 1});
  if (parse.outcome != Parse::Outcome::accepted) {
    diagnostics.add(describe_failure(parser, parts_->signature, sentence, parse));
    return {};
  }
  Readings readings(parser, sentence, parse.forest);
  const PhraseId root = parse.forest.roots[0];
  spec::Term term = parts_->sole_term(sentence, parse.forest, readings, root, diagnostics);
  if (term && used != nullptr) {
    readings.mark_productions(root, *used);
  }
  return term;
}

std::vector<spec::SortedTerm> Syntax::parse_quotation(const spec::Quotation& quotation,
                                                      spec::Diagnostics& diagnostics) const {
  const Parser& parser = parts_->parser;
  const std::vector<spec::Nonterminal>& nonterminals = parser.rules.grammar().nonterminals;
  const std::vector<spec::SortId>& sorts = quotation.sorts;
  std::vector<spec::NonterminalId> starts;
  for (spec::NonterminalId id = 0; id < nonterminals.size(); ++id) {
    if (sorts.empty() || std::count(sorts.begin(), sorts.end(), nonterminals[id].sort) > 0) {
      starts.push_back(id);
    }
  }

  const Sentence sentence = parts_->lexer.scan(quotation.text, quotation.hole);
  std::vector<spec::SortedTerm> terms;
  if (std::optional<spec::SortedTerm> token = parts_->lone_token(sentence, sorts)) {
    terms.push_back(std::move(*token));
  }
  Parse parse = parser.parse(sentence, starts);
  if (parse.outcome != Parse::Outcome::accepted) {
    if (terms.empty() && starts.empty()) {
      diagnostics.error(quotation.text, "no nonterminal has a sort that this quotation may have");
    } else if (terms.empty()) {
      diagnostics.add(describe_failure(parser, parts_->signature, sentence, parse));
    }
    return terms;
  }

  // Of several nonterminals with one sort, the first is taken.
  const std::vector<Phrase>& phrases = parse.forest.phrases;
  std::sort(parse.forest.roots.begin(), parse.forest.roots.end(),
            [&](PhraseId a, PhraseId b) { return phrases[a].rule < phrases[b].rule; });
  Readings readings(parser, sentence, parse.forest);
  for (const PhraseId root : parse.forest.roots) {
    const spec::SortId sort = nonterminals[parser.rules[phrases[root].rule].nonterminal].sort;
    if (std::none_of(terms.begin(), terms.end(),
                     [&](const spec::SortedTerm& known) { return known.sort == sort; })) {
      spec::Term term = parts_->sole_term(sentence, parse.forest, readings, root, diagnostics);
      if (!term) {
        return {};
      }
      terms.push_back({std::move(term), sort});
    }
  }
  return terms;
}

std::string Syntax::unparse(const spec::Term& term,
                            std::span<const spec::Variable> variables) const {
  Parts& parts = *parts_;
  std::call_once(parts.unparser_is_made,
                 [&] { parts.unparser.emplace(parts.parser, parts.lexer, parts.signature); });
  return parts.unparser->unparse(term, variables);
}

} // namespace imi::frontend
