#pragma once

#include "spec/signature.hpp"
#include "spec/term.hpp"

#include <string>
#include <vector>

namespace imi::spec {

/// Holds if the normal form of `subject` matches `pattern`. A test has the pattern `true`. The
/// pattern binds its new variables; those bound before must be equal.
struct Condition {
  Term pattern;
  Term subject;

  [[nodiscard]] bool is_test() const { return pattern.has_head(true_symbol); }
};

/// An equation, read left to right. In an axiom the left side's head is an operation; no pattern
/// holds a built-in operation; a lazy position of a pattern holds a variable that occurs in
/// patterns only there; and every variable is bound before it is used. A law keeps none of this.
struct Axiom {
  Term left;
  Term right;
  std::vector<Condition> conditions{}; ///< Tried in order.
  std::vector<Variable> variables{};
  bool otherwise = false;
  std::string name{}; ///< Its label, or else its operation and number: `RETRIEVE.2`.
  Location location{};
  std::vector<std::string> allowed_warnings{};

  /// The left side, then the conditions' patterns.
  template <typename Action>
  void for_each_pattern(Action&& action) const {
    action(left);
    for (const Condition& condition : conditions) {
      action(condition.pattern);
    }
  }
  /// The conditions' subjects, then the right side.
  template <typename Action>
  void for_each_evaluated(Action&& action) const {
    for (const Condition& condition : conditions) {
      action(condition.subject);
    }
    action(right);
  }
};

using AxiomId = std::uint32_t;

} // namespace imi::spec
