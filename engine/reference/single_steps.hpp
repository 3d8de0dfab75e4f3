#pragma once

#include "engine/rewriter.hpp"
#include "spec/traversal.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace imi::engine {

struct SingleStep {
  /// None for a built-in operation, and for an error that passes up through a strict argument.
  std::optional<spec::AxiomId> axiom;
  spec::Position position;
  spec::Term result; ///< The whole term after the step.
};

struct SingleSteps {
  std::vector<SingleStep> steps; ///< Innermost first, then from the left, then in file order.
  /// False if a condition reached a limit, so that a step may be missing.
  bool complete = true;
};

enum class Positions : std::uint8_t {
  all,
  active, ///< Not inside a lazy argument, the first of `catch` apart.
};

/// Rewrites in every order, one step at a time. An error is the term `error("text")`.
///
/// A condition is decided by the reference rewriter, under the settings given; if it ends in an
/// error, so does the step. An `otherwise` axiom, `catch` and the strict built-in operations wait
/// until their arguments are normal. A step of an open term holds for all values of its variables.
class Stepper {
public:
  Stepper(const spec::Spec& spec, Settings settings);

  SingleSteps steps(const spec::Term& term, Positions positions = Positions::all);

private:
  class Search;

  const spec::Spec& spec_;
  Settings settings_;
  std::unique_ptr<Rewriter> rewriter_;
};

} // namespace imi::engine
