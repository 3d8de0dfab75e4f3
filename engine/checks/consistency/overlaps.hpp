#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/subject.hpp"

#include <vector>

namespace imi::engine::checks {

enum class Resolution : std::uint8_t {
  exclusive, ///< The conditions never hold together.
  trivial,   ///< The results are the same, with no operation to evaluate on the way.
  joinable,  ///< The results come to the same, if the operations terminate.
  open,
};

/// A term to which two axioms may apply: one at the root, the other there or below.
struct Overlap {
  spec::AxiomId outer = 0;
  spec::AxiomId inner = 0;
  spec::Term source;
  bool is_at_root = true;
  Resolution resolution = Resolution::open;
  spec::Term suspect{}; ///< An instance of the source where Z3 sees a conflict, or null.
};

struct OverlapAnalysis {
  std::vector<Overlap> overlaps;
  bool is_complete = true; ///< False if the time ran out, or there were too many.
  /// Those that repeat a variable of a declared sort on the left.
  std::vector<spec::AxiomId> non_linear;
  /// Whether each of those would exclude the other axioms even if its repeated variables had only
  /// to be convertible.
  bool is_linearisable = true;

  [[nodiscard]] std::size_t count(Resolution resolution) const;
};

inline constexpr std::size_t max_overlaps = 50'000;

/// Finds the conditional critical pairs, and resolves those that it can.
OverlapAnalysis analyse_overlaps(const Subject& subject, const Budget& budget);

} // namespace imi::engine::checks
