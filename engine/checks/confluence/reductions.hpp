#pragma once

#include "engine/checks/confluence/critical_peaks.hpp"

#include <vector>

/// Other systems, whose confluence implies that of the one given.
namespace imi::engine::checks::confluence {

/// The parts that share no symbol. All must be confluent (Toyama).
std::vector<Trs> disjoint_parts(const Trs& trs);

// Rules that the others can simulate may be added, and rules whose sides the others join may be
// removed (Nagele, Felgenhauer and Middeldorp).

Trs without_redundant_rules(const Trs& trs, const Budget& budget);
/// Adds a rule from each end of each peak to a common reduct.
Trs with_joining_rules(const Trs& trs, const Peaks& peaks, const Budget& budget);
/// Adds a rule from each left side to each one-step reduct of its right side.
Trs with_shortcut_rules(const Trs& trs);

/// Of a left-linear system, some rules that join all its parallel critical pairs (Shintani and
/// Hirokawa). The whole system if no fewer are found.
Trs joining_subsystem(const Trs& trs, const Budget& budget);

} // namespace imi::engine::checks::confluence
