#pragma once

#include "engine/rewriter.hpp"

#include <functional>
#include <memory>
#include <span>

namespace imi::engine {

/// An axiom at the moment it is applied: its left side has matched and its conditions hold. It
/// refers into the rewriter, so it is valid only while the observer runs.
struct Step {
  spec::AxiomId axiom = 0;
  spec::SymbolId operation = 0;
  std::span<const spec::Term> arguments;
  std::span<const spec::Term> bindings; ///< By the axiom's variables.
  std::size_t depth = 0;                ///< How many calls wait for this one's result.
  spec::Span place{};

  [[nodiscard]] spec::Term redex() const { return spec::Term::apply(operation, arguments); }
  /// The instance of the axiom's right side, before any of it is rewritten.
  [[nodiscard]] spec::Term result(const spec::Spec& spec) const;
};

/// Sees every step. What it throws passes through the rewriter, which stays usable.
using Observer = std::function<void(const Step&)>;

/// A rewriter that interprets the axioms.
///
/// It takes open terms too. A variable stands for an unknown value, so a call stays wherever the
/// choice of an axiom, or the result of a built-in operation, may depend on that value.
std::unique_ptr<Rewriter> make_reference_rewriter(const spec::Spec& spec, Settings settings,
                                                  Observer observer = {});

} // namespace imi::engine
