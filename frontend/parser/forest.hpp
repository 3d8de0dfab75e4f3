#pragma once

#include "frontend/grammar/precedence.hpp"

#include <vector>

namespace imi::frontend {

using PhraseId = std::uint32_t;

/// One derivation of the tokens from `begin` up to `end`. Its parts are older phrases.
struct Phrase {
  RuleId rule = absent; ///< Absent for a token or a hole.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::uint32_t parts =
      absent;              ///< The first of a list of cells, one for each of the rule's symbols.
  PhraseId rival = absent; ///< The next derivation that can take this one's place.
  Exposure exposure{};
};

/// All the derivations that a parse came upon, in order of their ends.
struct Forest {
  struct Cell {
    PhraseId phrase;
    std::uint32_t next;
  };

  std::vector<Phrase> phrases;
  std::vector<Cell> cells;
  std::vector<PhraseId> roots; ///< Of an entry rule, for each start symbol that derives the text.
  std::size_t rival_count = 0;

  template <typename Visit>
  void for_each_part(const Phrase& phrase, Visit visit) const {
    for (std::uint32_t cell = phrase.parts; cell != absent; cell = cells[cell].next) {
      visit(cells[cell].phrase);
    }
  }

  [[nodiscard]] std::vector<PhraseId> parts_of(PhraseId phrase) const {
    std::vector<PhraseId> parts;
    for_each_part(phrases[phrase], [&](PhraseId part) { parts.push_back(part); });
    return parts;
  }
};

} // namespace imi::frontend
