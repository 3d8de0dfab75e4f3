#include "frontend/parser/readings.hpp"

#include "frontend/lexer/token_value.hpp"

#include <algorithm>

namespace imi::frontend {
namespace {

/// Recurses on the action alone. `scratch` starts with the values of the parts.
spec::Term instantiate(const spec::Term& action, std::vector<spec::Term>& scratch,
                       spec::Span span) {
  if (action.is_variable()) {
    return scratch[action.variable_id()];
  }
  if (action.is_literal()) {
    return action;
  }
  const std::size_t base = scratch.size();
  for (const spec::Term& argument : action.arguments()) {
    spec::Term value = instantiate(argument, scratch, span);
    scratch.push_back(std::move(value));
  }
  spec::Term term = spec::Term::apply(action.symbol(), std::span(scratch).subspan(base), span);
  scratch.resize(base);
  return term;
}

} // namespace

Readings::Readings(const Parser& parser, const Sentence& sentence, const Forest& forest)
    : parser_(parser), sentence_(sentence), forest_(forest), terms_(forest.phrases.size()) {
  if (forest.rival_count > 0) {
    choose_derivations();
  }
}

/// A rival can be newer than a phrase that has it as a part, but only if they end together. So
/// each run of phrases with one end is gone over until nothing improves.
void Readings::choose_derivations() {
  const std::vector<Phrase>& phrases = forest_.phrases;
  choices_.resize(phrases.size());
  std::vector<PhraseId> firsts(phrases.size(), absent);
  for (PhraseId first = 0; first < phrases.size(); ++first) {
    for (PhraseId id = first; id != absent && firsts[id] == absent; id = phrases[id].rival) {
      firsts[id] = first;
    }
    choices_[first].derivation = first;
  }
  for (PhraseId begin = 0, end = 0; begin < phrases.size(); begin = end) {
    for (bool improved = true; improved;) {
      improved = false;
      for (end = begin; end < phrases.size() && phrases[end].end == phrases[begin].end; ++end) {
        if (const std::uint64_t count = wrappings(end); count < choices_[firsts[end]].wrappings) {
          choices_[firsts[end]] = {end, count};
          improved = true;
        }
      }
    }
  }
}

std::uint64_t Readings::wrappings(PhraseId derivation) const {
  const Phrase& phrase = forest_.phrases[derivation];
  if (phrase.rule == absent) {
    return 0;
  }
  const std::uint32_t hole = sentence_.lexemes[phrase.begin].hole;
  const bool wraps_wildcard = phrase.end == phrase.begin + 1 && hole != absent &&
                              sentence_.holes[hole].sort == spec::any_sort;
  std::uint64_t count = wraps_wildcard ? 1 : 0;
  forest_.for_each_part(phrase, [&](PhraseId part) { count += choices_[part].wrappings; });
  return count;
}

bool Readings::has_value(PhraseId phrase) const {
  const Phrase& found = forest_.phrases[phrase];
  return found.rule != absent || !parser_.rules.is_literal(sentence_.lexemes[found.begin].terminal);
}

spec::Term Readings::term(PhraseId phrase) {
  std::vector<PhraseId> pending{phrase};
  while (!terms_[phrase]) {
    const PhraseId id = pending.back();
    const Phrase& derivation = forest_.phrases[chosen(id)];
    forest_.for_each_part(derivation, [&](PhraseId part) {
      if (!terms_[part] && has_value(part)) {
        pending.push_back(part);
      }
    });
    if (pending.back() == id) {
      terms_[id] = build(derivation);
      pending.pop_back();
    }
  }
  return terms_[phrase];
}

spec::Term Readings::derived_term(PhraseId derivation) {
  forest_.for_each_part(forest_.phrases[derivation], [&](PhraseId part) {
    if (has_value(part)) {
      term(part);
    }
  });
  return build(forest_.phrases[derivation]);
}

/// Requires the terms of the parts.
spec::Term Readings::build(const Phrase& phrase) {
  const Rules& rules = parser_.rules;
  if (phrase.rule == absent) {
    const Lexeme& lexeme = sentence_.lexemes[phrase.begin];
    return lexeme.hole != absent
               ? sentence_.holes[lexeme.hole].term
               : token_value(rules.token_class(lexeme.terminal), {sentence_.source, lexeme.span});
  }
  values_.clear();
  forest_.for_each_part(phrase, [&](PhraseId part) {
    if (terms_[part]) {
      values_.push_back(terms_[part]);
    }
  });
  if (rules.is_entry(phrase.rule)) {
    return values_[0];
  }
  return instantiate(rules.production(phrase.rule).action, values_,
                     sentence_.span(phrase.begin, phrase.end));
}

std::vector<Clash> Readings::rivals_within(PhraseId root) const {
  const std::vector<Phrase>& phrases = forest_.phrases;
  std::vector<Clash> candidates;
  std::vector<bool> seen(phrases.size());
  for (std::vector<PhraseId> pending{root}; !pending.empty();) {
    const PhraseId first = pending.back();
    pending.pop_back();
    for (PhraseId id = first; id != absent; id = phrases[id].rival) {
      if (wrappings(id) != choices_[first].wrappings) {
        continue;
      }
      if (id != chosen(first)) {
        candidates.push_back({chosen(first), id});
      }
      forest_.for_each_part(phrases[id], [&](PhraseId part) {
        if (!seen[part]) {
          seen[part] = true;
          pending.push_back(part);
        }
      });
    }
  }
  return candidates;
}

std::optional<Clash> Readings::find_clash(PhraseId root) {
  if (forest_.rival_count == 0) {
    return std::nullopt;
  }
  const std::vector<Phrase>& phrases = forest_.phrases;
  std::optional<Clash> shortest;
  const auto extent = [&](Clash clash) {
    const Phrase& phrase = phrases[clash.first];
    return std::pair(phrase.end - phrase.begin, phrase.begin);
  };
  for (const Clash& candidate : rivals_within(root)) {
    if (derived_term(candidate.first) != derived_term(candidate.second)) {
      const Clash clash = narrow(candidate);
      if (!shortest || extent(clash) < extent(*shortest)) {
        shortest = clash;
      }
    }
  }
  // The reading that groups to the left comes first.
  const auto first_cut = [&](PhraseId id) {
    return phrases[id].parts == absent ? 0 : phrases[forest_.cells[phrases[id].parts].phrase].end;
  };
  if (shortest && first_cut(shortest->first) < first_cut(shortest->second)) {
    std::swap(shortest->first, shortest->second);
  }
  return shortest;
}

/// Goes down while both derivations cut the text alike, by the same rule.
Clash Readings::narrow(Clash clash) {
  const std::vector<Phrase>& phrases = forest_.phrases;
  while (phrases[clash.first].rule == phrases[clash.second].rule) {
    const std::vector<PhraseId> first = forest_.parts_of(clash.first);
    const std::vector<PhraseId> second = forest_.parts_of(clash.second);
    std::optional<Clash> inner;
    for (std::size_t i = first.size(); i-- > 0;) {
      if (phrases[first[i]].end != phrases[second[i]].end) {
        return clash;
      }
      if (has_value(first[i]) && term(first[i]) != term(second[i])) {
        inner = {chosen(first[i]), chosen(second[i])};
      }
    }
    if (!inner) {
      break;
    }
    clash = *inner;
  }
  return clash;
}

void Readings::mark_productions(PhraseId root, std::vector<bool>& used) const {
  used.resize(std::max<std::size_t>(used.size(), parser_.rules.production_count()));
  for (std::vector<PhraseId> pending{root}; !pending.empty();) {
    const Phrase& phrase = forest_.phrases[chosen(pending.back())];
    pending.pop_back();
    if (phrase.rule < parser_.rules.production_count()) {
      used[phrase.rule] = true;
    }
    forest_.for_each_part(phrase, [&](PhraseId part) { pending.push_back(part); });
  }
}

} // namespace imi::frontend
