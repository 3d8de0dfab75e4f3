#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/confluence/trs.hpp"

#include <optional>
#include <vector>

namespace imi::engine::checks::confluence {

struct Redex {
  spec::Position position;
  RuleId rule = 0;
};

/// `source` rewrites to `inner` at parallel redexes, and to `outer` at the root.
struct Peak {
  Term source;
  Term inner;
  Term outer;
  std::vector<Redex> inner_redexes;
  RuleId outer_rule = 0;

  [[nodiscard]] bool is_overlay() const { return inner_redexes.front().position.empty(); }
  [[nodiscard]] bool is_trivial() const { return inner == outer; }
};

using Peaks = std::vector<Peak>;

/// A system with more peaks than this is not examined.
inline constexpr std::size_t max_peaks = 20'000;

// Each of these gives nothing if the budget ends or there are too many. An overlay comes twice,
// once for each order of its rules.

/// With one inner redex.
std::optional<Peaks> critical_peaks(const Trs& trs, const Budget& budget);
/// With any number.
std::optional<Peaks> parallel_critical_peaks(const Trs& trs, const Budget& budget);

/// Whether one position is at or below the other.
bool are_nested(const spec::Position& a, const spec::Position& b);

} // namespace imi::engine::checks::confluence
