#include "frontend/parser/messages.hpp"

#include "spec/characters.hpp"
#include "spec/print.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace imi::frontend {
namespace {

/// A token's first line, cut between characters.
std::string brief_token(std::string_view text) {
  constexpr std::size_t width = 40;
  std::size_t end = 0;
  while (end < text.size() && end < width && text[end] != '\n') {
    end += spec::character_at(text, end).size;
  }
  return std::string(text.substr(0, end)) + (end < text.size() ? "…" : "");
}

std::string list_expected(const Rules& rules, std::vector<Symbol> expected) {
  // Keywords say the most, so they come first, and the end of the text comes last.
  const auto rank = [&](Symbol symbol) {
    if (rules.is_literal(symbol)) {
      return spec::is_letter(spec::character_at(rules.literal(symbol), 0).code) ? 0 : 1;
    }
    return symbol == end_of_text ? 3 : 2;
  };
  std::sort(expected.begin(), expected.end(),
            [&](Symbol a, Symbol b) { return std::pair(rank(a), a) < std::pair(rank(b), b); });
  std::string list;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    if (i == max_expected_shown) {
      return fmt::format("{} or {} more", list, expected.size() - i);
    }
    list += i == 0 ? "" : i + 1 == expected.size() ? " or " : ", ";
    list += rules.name(expected[i]);
  }
  return list;
}

std::string describe_token(const Rules& rules, const spec::Signature& signature,
                           const Sentence& sentence, const Lexeme& lexeme) {
  const std::string text = brief_token(sentence.text(lexeme.span));
  if (lexeme.hole != absent) {
    const spec::SortId sort = sentence.holes[lexeme.hole].sort;
    return sort == spec::any_sort
               ? text
               : fmt::format("the variable {} of sort {}", text, signature.sort(sort).name);
  }
  if (lexeme.terminal == end_of_text || text == "…") {
    return rules.name(lexeme.terminal);
  }
  return text.starts_with('"') ? text : fmt::format("\"{}\"", text);
}

std::optional<std::string> intended_keyword(const Rules& rules, const Parse& parse,
                                            std::string_view found) {
  std::vector<std::string> keywords;
  for (const Symbol symbol : parse.expected) {
    if (rules.is_literal(symbol) && rules.literal(symbol).size() > 1 &&
        spec::is_letter(spec::character_at(rules.literal(symbol), 0).code)) {
      keywords.push_back(rules.literal(symbol));
    }
  }
  return found.size() > 1 ? spec::nearest_name(found, keywords) : std::nullopt;
}

spec::Diagnostic describe_rejection(const Rules& rules, const spec::Signature& signature,
                                    const Sentence& sentence, const Parse& parse) {
  const Lexeme& lexeme = sentence.lexemes[parse.position];
  const std::string_view text = sentence.text(lexeme.span);
  const std::string expected = list_expected(rules, parse.expected);
  if (sentence.error && parse.position + 1 == sentence.lexemes.size()) {
    spec::Diagnostic error = *sentence.error;
    if (!expected.empty() && error.message == spec::unexpected_character_message(text, 0)) {
      error.message += "; expected " + expected;
    }
    return error;
  }
  const std::string found = describe_token(rules, signature, sentence, lexeme);
  spec::Diagnostic error{.location = {sentence.source, lexeme.span},
                         .message = fmt::format("expected {}, but found {}", expected, found)};
  if (parse.wanted_glue) {
    error.message = fmt::format("unexpected {}: no space may come before it here", found);
  } else if (expected.empty()) {
    error.message = fmt::format("unexpected {}: the grammar allows nothing here", found);
  } else if (rules.is_token_class(lexeme.terminal)) {
    if (const std::optional<std::string> keyword = intended_keyword(rules, parse, text)) {
      error.message += fmt::format("; did you mean \"{}\"?", *keyword);
    }
  }
  return error;
}

spec::Diagnostic describe_excess(const Sentence& sentence, const Parse& parse) {
  spec::Diagnostic error{
      .location = {sentence.source, sentence.lexemes[parse.position].span},
      .message = fmt::format("the text up to here is too ambiguous: parsing it takes more than "
                             "the limit of {} steps and {} a token",
                             max_parse_steps, max_parse_steps_per_token),
      .is_limit = true};
  for (const Phrase& phrase : parse.forest.phrases) {
    if (phrase.rival != absent) {
      error.notes.push_back({{sentence.source, sentence.span(phrase.begin, phrase.end)},
                             "this is the first phrase with two readings"});
      break;
    }
  }
  return error;
}

using TokenRange = std::pair<std::uint32_t, std::uint32_t>;

/// Those of the phrases inside a derivation that have several tokens, but not all.
std::set<TokenRange> inner_ranges(const Forest& forest, const Readings& readings,
                                  PhraseId derivation) {
  std::set<TokenRange> ranges;
  for (std::vector<PhraseId> pending = forest.parts_of(derivation); !pending.empty();) {
    const Phrase& phrase = forest.phrases[readings.chosen(pending.back())];
    pending.pop_back();
    if (phrase.end - phrase.begin > 1) {
      ranges.emplace(phrase.begin, phrase.end);
      forest.for_each_part(phrase, [&](PhraseId part) { pending.push_back(part); });
    }
  }
  ranges.erase({forest.phrases[derivation].begin, forest.phrases[derivation].end});
  return ranges;
}

/// A long phrase is shown only around its ends and its first brackets.
std::string bracketed_text(const Sentence& sentence, const Phrase& phrase,
                           const std::set<TokenRange>& own, const std::set<TokenRange>& other) {
  std::map<std::uint32_t, std::size_t> openings;
  std::map<std::uint32_t, std::size_t> closings;
  for (const TokenRange& range : own) {
    if (!other.contains(range) && openings[range.first] + closings[range.second - 1] < 10) {
      ++openings[range.first];
      ++closings[range.second - 1];
    }
  }
  std::string text;
  std::uint32_t shown = 0;
  for (std::uint32_t i = phrase.begin; i < phrase.end; ++i) {
    const bool is_shown =
        phrase.end - phrase.begin <= max_tokens_shown || i < phrase.begin + 4 ||
        i + 4 >= phrase.end ||
        (shown < max_tokens_shown && (openings.contains(i) || closings.contains(i)));
    if (!is_shown) {
      text += text.ends_with(" …") ? "" : " …";
      continue;
    }
    ++shown;
    text += i > phrase.begin && sentence.lexemes[i].after_space ? " " : "";
    text.append(openings[i], '(');
    text += brief_token(sentence.text(sentence.lexemes[i].span));
    text.append(closings[i], ')');
  }
  return text;
}

/// Names for the variables in a quotation's terms.
std::vector<spec::Variable> hole_variables(const Sentence& sentence) {
  std::vector<spec::Variable> variables;
  for (const Lexeme& lexeme : sentence.lexemes) {
    if (lexeme.hole != absent && sentence.holes[lexeme.hole].term.is_variable()) {
      const std::size_t id = sentence.holes[lexeme.hole].term.variable_id();
      variables.resize(std::max(variables.size(), id + 1));
      variables[id].name = sentence.text(lexeme.span);
    }
  }
  return variables;
}

} // namespace

spec::Diagnostic describe_failure(const Parser& parser, const spec::Signature& signature,
                                  const Sentence& sentence, const Parse& parse) {
  return parse.outcome == Parse::Outcome::rejected
             ? describe_rejection(parser.rules, signature, sentence, parse)
             : describe_excess(sentence, parse);
}

std::array<std::string, 2> show_clash(const spec::Signature& signature, const Sentence& sentence,
                                      const Forest& forest, Readings& readings, Clash clash) {
  const std::set<TokenRange> first = inner_ranges(forest, readings, clash.first);
  const std::set<TokenRange> second = inner_ranges(forest, readings, clash.second);
  if (first == second) {
    const std::vector<spec::Variable> variables = hole_variables(sentence);
    return {spec::to_brief_text(signature, readings.derived_term(clash.first), variables),
            spec::to_brief_text(signature, readings.derived_term(clash.second), variables)};
  }
  const Phrase& phrase = forest.phrases[clash.first];
  return {bracketed_text(sentence, phrase, first, second),
          bracketed_text(sentence, phrase, second, first)};
}

spec::Diagnostic describe_clash(const Parser& parser, const spec::Signature& signature,
                                const Sentence& sentence, const Forest& forest, Readings& readings,
                                Clash clash) {
  const Rules& rules = parser.rules;
  const Phrase& phrase = forest.phrases[clash.first];
  const RuleId first = phrase.rule;
  const RuleId second = forest.phrases[clash.second].rule;
  const auto [one, other] = show_clash(signature, sentence, forest, readings, clash);
  const Symbol nonterminal = rules.symbol_of(rules[std::min(first, second)].nonterminal);
  spec::Diagnostic error{.location = {sentence.source, sentence.span(phrase.begin, phrase.end)},
                         .message =
                             fmt::format("this {} is ambiguous: it reads as `{}` and as `{}`",
                                         rules.name(nonterminal), one, other)};
  const auto add_note = [&](RuleId rule, std::string message) {
    if (rule < rules.production_count()) {
      error.notes.push_back({rules.production(rule).location, std::move(message)});
    }
  };
  const auto is_operator = [&](RuleId rule) {
    return rule != absent &&
           (parser.precedence.opens_left(rule) || parser.precedence.opens_right(rule));
  };
  if (first == second) {
    add_note(first, is_operator(first)
                        ? "both readings use this production; [left] or [right] would pick one"
                        : "both readings use this production");
    return error;
  }
  add_note(first, "the first reading uses this production");
  add_note(second, "the second uses this one");
  if (is_operator(first) && is_operator(second) && !error.notes.empty()) {
    const bool are_prefix =
        !parser.precedence.opens_left(first) && !parser.precedence.opens_left(second);
    error.notes.back().message += are_prefix
                                      ? "; [not-before \"...\"] on the shorter would pick one"
                                      : "; priorities, such as [left 6], would pick one";
  }
  return error;
}

} // namespace imi::frontend
