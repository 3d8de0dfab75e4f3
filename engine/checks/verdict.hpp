#pragma once

#include "engine/checks/budget.hpp"
#include "spec/axiom.hpp"
#include "spec/diagnostic.hpp"
#include "spec/traversal.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace imi::engine::checks {

enum class Answer : std::uint8_t { proved, refuted, unknown };

/// One rewrite: the whole term that it gives, and where in the term before it the redex was.
struct Step {
  spec::Term result;
  spec::Position position{};
  std::optional<spec::AxiomId> axiom{}; ///< None for a built-in operation.
};

/// The steps that lead on from a witness's term.
using Derivation = std::vector<Step>;

/// A variable's value, or what a side of a law gives.
struct Exhibit {
  std::string label;
  spec::Term term;
};

/// A clash has two derivations, a loop one, and a missing case none.
struct Witness {
  spec::Term term;
  std::vector<Derivation> derivations{};
  std::vector<spec::Variable> variables{}; ///< Names those of an open term.
  std::vector<Exhibit> exhibits{};
};

struct Verdict {
  Answer answer = Answer::unknown;
  /// One line, in lower case with no full stop: the argument of a proof, what a witness shows, or
  /// what was tried.
  std::string reason{};
  std::optional<Witness> witness{};
  std::vector<spec::Note> details{}; ///< Advice, and what is left open.
  std::vector<spec::Note> proof{};   ///< The steps of what was proved; too many to show unasked.

  static Verdict proved(std::string argument) { return {Answer::proved, std::move(argument)}; }
  static Verdict refuted(std::string fault, Witness witness) {
    return {Answer::refuted, std::move(fault), std::move(witness)};
  }
  static Verdict unknown(std::string tried) { return {Answer::unknown, std::move(tried)}; }
};

} // namespace imi::engine::checks
