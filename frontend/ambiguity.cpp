#include "frontend/ambiguity.hpp"

#include "frontend/parser/messages.hpp"

#include <algorithm>
#include <deque>
#include <unordered_set>

namespace imi::frontend {
namespace {

/// A sentential form, as a string because strings have a hash. An element is twice a symbol, plus
/// one if no space may come before it.
using Form = std::u32string;

Symbol symbol_in(char32_t element) {
  return element / 2;
}

/// Tries sentential forms in order of the number of productions that derive them, each with its
/// nonterminals filled by their shortest phrases. An ambiguity mostly takes two or three
/// productions to show, so this finds one long before a listing of all sentences would.
class AmbiguitySearch {
public:
  AmbiguitySearch(const spec::Spec& spec, const AmbiguityBounds& bounds)
      : spec_(spec), bounds_(bounds), parser_(spec.grammar), rules_(parser_.rules),
        lexer_(rules_, ignored_), max_tokens_(bounds.max_tokens) {}

  std::optional<Ambiguity> run() {
    if (!has_conflicts(parser_.table, rules_)) {
      return std::nullopt;
    }
    find_shortest_phrases();
    for (spec::NonterminalId start = 0; start < rules_.nonterminal_count(); ++start) {
      offer(start, Form(1, 2 * rules_.symbol_of(start)));
    }
    for (; !queue_.empty() && std::chrono::steady_clock::now() < bounds_.deadline;
         queue_.pop_front()) {
      const auto& [start, form] = queue_.front();
      const Form sentence = fill(form);
      if (sentence.size() <= max_tokens_ &&
          sentences_.insert(sentence + static_cast<char32_t>(start)).second) {
        examine(start, sentence);
      }
      expand(start, form);
    }
    return shortest_;
  }

private:
  [[nodiscard]] Form form_of(RuleId rule) const {
    Form form;
    for (std::size_t i = 0; i < rules_[rule].symbols.size(); ++i) {
      form.push_back(2 * rules_[rule].symbols[i] + (rules_.is_glued(rule, i) ? 1U : 0U));
    }
    return form;
  }

  static Form in_place_of(char32_t element, Form form) {
    if (!form.empty()) {
      form[0] |= element & 1U;
    }
    return form;
  }

  /// Too long, if a nonterminal has no phrase within the bound.
  [[nodiscard]] Form fill(const Form& form) const {
    Form sentence;
    for (const char32_t element : form) {
      const Symbol symbol = symbol_in(element);
      sentence += rules_.is_terminal(symbol)
                      ? Form(1, element)
                      : in_place_of(element, phrases_[rules_.nonterminal_of(symbol)]);
    }
    return sentence;
  }

  void find_shortest_phrases() {
    phrases_.assign(rules_.nonterminal_count(), Form(max_tokens_ + 1, 0));
    for (bool improved = true; improved;) {
      improved = false;
      for (spec::NonterminalId id = rules_.nonterminal_count(); id-- > 0;) {
        for (const RuleId rule : rules_.of(id)) {
          if (Form phrase = fill(form_of(rule)); phrase.size() < phrases_[id].size()) {
            phrases_[id] = std::move(phrase);
            improved = true;
          }
        }
      }
    }
  }

  void offer(spec::NonterminalId start, Form form) {
    if (forms_.size() < bounds_.max_sentences && fill(form).size() <= max_tokens_ &&
        forms_.insert(form + static_cast<char32_t>(start)).second) {
      queue_.emplace_back(start, std::move(form));
    }
  }

  void expand(spec::NonterminalId start, const Form& form) {
    for (std::size_t i = 0; i < form.size() && forms_.size() < bounds_.max_sentences; ++i) {
      if (!rules_.is_terminal(symbol_in(form[i]))) {
        for (const RuleId rule : rules_.of(rules_.nonterminal_of(symbol_in(form[i])))) {
          offer(start, Form(form).replace(i, 1, in_place_of(form[i], form_of(rule))));
        }
      }
    }
  }

  /// A token of the class, if one of the usual ones is; or else something that can be a value.
  [[nodiscard]] std::string sample(Symbol terminal) const {
    if (rules_.is_literal(terminal)) {
      return rules_.literal(terminal);
    }
    for (const std::string_view text : {"x", "X", "a", "A", "1", "1.0", "\"s\"", "'c'"}) {
      const Matcher::Match match = lexer_.first_token(text);
      if (match.terminal == terminal && match.length == text.size() &&
          (text == "1" || rules_.token_class(terminal).meaning != spec::TokenMeaning::integer)) {
        return std::string(text);
      }
    }
    const spec::TokenClass& token = rules_.token_class(terminal);
    return token.meaning == spec::TokenMeaning::integer ? "1" : token.name;
  }

  [[nodiscard]] Sentence spell(const Form& tokens) const {
    Sentence sentence;
    std::string text;
    const auto offset = [&] { return static_cast<std::uint32_t>(text.size()); };
    for (const char32_t element : tokens) {
      const bool after_space = !text.empty() && element % 2 == 0;
      text += after_space ? " " : "";
      const std::uint32_t begin = offset();
      text += sample(symbol_in(element));
      sentence.lexemes.push_back(
          {.terminal = symbol_in(element), .span = {begin, offset()}, .after_space = after_space});
    }
    sentence.lexemes.push_back({.terminal = end_of_text, .span = {offset(), offset()}});
    sentence.source = std::make_shared<const spec::Source>("", std::move(text));
    return sentence;
  }

  void examine(spec::NonterminalId start, const Form& tokens) {
    if (shortest_ && tokens.size() == max_tokens_) {
      return;
    }
    const Sentence sentence = spell(tokens);
    const Parse parse = parser_.parse(sentence, {&start, 1});
    if (parse.outcome != Parse::Outcome::accepted || parse.forest.rival_count == 0) {
      return;
    }
    Readings readings(parser_, sentence, parse.forest);
    const std::optional<Clash> clash = readings.find_clash(parse.forest.roots[0]);
    if (!clash) {
      return;
    }
    const Phrase& phrase = parse.forest.phrases[clash->first];
    auto [first, second] = show_clash(spec_.signature, sentence, parse.forest, readings, *clash);
    shortest_ = {.nonterminal = rules_[phrase.rule].nonterminal,
                 .sentence = std::string(sentence.text(sentence.span(phrase.begin, phrase.end))),
                 .first = std::move(first),
                 .second = std::move(second),
                 .location = rules_.production(phrase.rule).location};
    max_tokens_ = phrase.end - phrase.begin;
  }

  const spec::Spec& spec_;
  const AmbiguityBounds& bounds_;
  const Parser parser_;
  const Rules& rules_;
  spec::Diagnostics ignored_;
  const Lexer lexer_;
  std::size_t max_tokens_;
  std::vector<Form> phrases_; ///< A shortest one of each nonterminal.
  std::deque<std::pair<spec::NonterminalId, Form>> queue_;
  std::unordered_set<Form> forms_;
  std::unordered_set<Form> sentences_;
  std::optional<Ambiguity> shortest_;
};

} // namespace

std::optional<Ambiguity> find_ambiguity(const spec::Spec& spec, const AmbiguityBounds& bounds) {
  return AmbiguitySearch(spec, bounds).run();
}

} // namespace imi::frontend
