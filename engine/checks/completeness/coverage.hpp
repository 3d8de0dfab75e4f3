#pragma once

#include "engine/checks/symbolic/encoder.hpp"

#include <optional>
#include <span>
#include <vector>

namespace imi::engine::checks {

/// An open call for some of whose values no axiom may apply.
struct Gap {
  spec::Term call;
  spec::Term suspect{}; ///< An instance that Z3 sees no axiom for, or null.
  bool has_no_axiom = false;
};

/// Decides whether axioms leave a case out. It splits a variable into the constructors of its sort
/// wherever an axiom has a constructor, as a compiler of patterns does. What then remains
/// (literals, repeated variables, conditions) goes to Z3.
class Coverage {
public:
  explicit Coverage(const Subject& subject) : subject_(subject), encoder_(subject, Range::values) {}

  /// At most `wanted` gaps among the constructor instances of `call`; nothing if the time ran out.
  std::optional<std::vector<Gap>> gaps(const spec::Term& call,
                                       std::span<const spec::AxiomId> axioms, std::size_t wanted,
                                       const Budget& budget);
  /// How many cases have needed Z3.
  [[nodiscard]] std::size_t solved_cases() const { return solved_cases_; }

private:
  struct Case {
    spec::Term call;
    std::vector<spec::AxiomId> axioms; ///< Those whose left sides may match it.
  };
  struct Split {
    spec::Position position;
    spec::SortId sort = spec::any_sort;
  };

  [[nodiscard]] bool is_dependable(const spec::Axiom& axiom) const;
  [[nodiscard]] bool is_plainly_covered(const Case& open) const;
  [[nodiscard]] std::optional<Split> find_split(const Case& open) const;
  void split(const Case& open, const Split& at, std::vector<Case>& cases) const;
  std::optional<Gap> solve(const Case& open, const Budget& budget);

  const Subject& subject_;
  Encoder encoder_;
  std::size_t solved_cases_ = 0;
};

} // namespace imi::engine::checks
