#pragma once

#include "spec/spec.hpp"

#include <vector>

namespace imi::engine::checks::termination {

/// What the engine binds a variable to.
enum class Binding : std::uint8_t {
  value,
  /// A lazy argument of the axiom's own operation. Its calls count as its caller's.
  argument,
  /// A lazy argument of a constructor, which any axiom may have written.
  suspension,
};

/// A term that an axiom has the engine evaluate, and what is known when it does.
struct Call {
  spec::AxiomId axiom = 0;
  spec::Term caller{}; ///< The axiom's left side.
  spec::Term callee{};
  /// The earlier conditions, the tests of the branches that lead to it, and for an `otherwise`
  /// axiom the failure of others.
  std::vector<spec::Condition> guards{};
  std::vector<spec::Variable> variables{};
  std::vector<Binding> bindings{}; ///< By variable.
  bool is_suspended = false;       ///< It stands in a constructor's lazy argument.
};

/// The axiom's right side as a whole.
Call result_of(const spec::Spec& spec, spec::AxiomId axiom);
/// Each call of an operation in the axiom's conditions and right side, and each use of a
/// suspension that evaluates it.
std::vector<Call> calls_of(const spec::Spec& spec, spec::AxiomId axiom);

} // namespace imi::engine::checks::termination
