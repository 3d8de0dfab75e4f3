#pragma once

#include "spec/signature.hpp"
#include "spec/substitution.hpp"

#include <optional>
#include <vector>

namespace imi::engine::checks {

/// A variable that a search gives values.
struct Unknown {
  spec::VariableId variable = 0;
  spec::Parameter parameter;
  std::size_t occurrences = 1;
};

/// A family of ground terms. The size of one is `fixed_size` and that of each unknown's
/// occurrences.
struct Goal {
  std::vector<Unknown> unknowns;
  std::size_t fixed_size = 0;

  /// The instances of an open call, whose variables take their sorts from where they stand.
  static Goal instances_of(const spec::Signature& signature, const spec::Term& call);
  /// Gives the unknowns these terms, in order.
  [[nodiscard]] spec::Substitution assign(std::vector<spec::Term> terms) const;
};

/// Names the variables of an open call, and gives them their sorts. Nothing if it is ill-sorted.
std::optional<std::vector<spec::Variable>> infer_variables(const spec::Signature& signature,
                                                           const spec::Term& call);
/// The symbol applied to the variables from `first`.
spec::Term most_general_call(const spec::Signature& signature, spec::SymbolId symbol,
                             spec::VariableId first = 0);

} // namespace imi::engine::checks
