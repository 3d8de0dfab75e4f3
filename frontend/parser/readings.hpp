#pragma once

#include "frontend/parser/parser.hpp"

#include <optional>
#include <vector>

namespace imi::frontend {

/// Two derivations of the same tokens that give different terms.
struct Clash {
  PhraseId first;
  PhraseId second;
};

/// The terms that a forest stands for.
///
/// Of rival derivations, only those count that wrap the `_` of a quotation in the fewest
/// productions, so that it stands for as much as it can.
class Readings {
public:
  Readings(const Parser& parser, const Sentence& sentence, const Forest& forest);

  /// Throws Refusal if a token's text is not a value of its sort.
  spec::Term term(PhraseId phrase);
  /// The term of one derivation, whatever its rivals.
  spec::Term derived_term(PhraseId derivation);
  /// The derivation that stands for a phrase and its rivals.
  [[nodiscard]] PhraseId chosen(PhraseId phrase) const {
    return choices_.empty() ? phrase : choices_[phrase].derivation;
  }
  /// The shortest part of the phrase that has two readings.
  std::optional<Clash> find_clash(PhraseId root);
  void mark_productions(PhraseId root, std::vector<bool>& used) const;

private:
  struct Choice {
    PhraseId derivation = absent;
    std::uint64_t wrappings = std::numeric_limits<std::uint32_t>::max();
  };

  void choose_derivations();
  [[nodiscard]] std::uint64_t wrappings(PhraseId derivation) const;
  spec::Term build(const Phrase& phrase);
  [[nodiscard]] std::vector<Clash> rivals_within(PhraseId root) const;
  Clash narrow(Clash clash);
  [[nodiscard]] bool has_value(PhraseId phrase) const;

  const Parser& parser_;
  const Sentence& sentence_;
  const Forest& forest_;
  std::vector<Choice> choices_; ///< Empty if there are no rivals.
  std::vector<spec::Term> terms_;
  std::vector<spec::Term> values_; ///< Of the parts of the phrase being built.
};

} // namespace imi::frontend
