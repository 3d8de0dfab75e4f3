#include "engine/checks/confluence/critical_peaks.hpp"

#include "engine/checks/pattern_index.hpp"

#include <algorithm>

namespace imi::engine::checks::confluence {

namespace {

/// Builds the peaks on one rule's left side, adding inner redexes from left to right.
class PeakBuilder {
public:
  PeakBuilder(const Trs& trs, const PatternIndex& index, RuleId outer, std::size_t max_redexes,
              Peaks& peaks)
      : trs_(trs), outer_(outer), max_redexes_(max_redexes), peaks_(peaks) {
    spec::for_each_position(left(), [&](const Term& subterm, const spec::Position& position) {
      if (trs.rules_for(subterm).empty()) {
        return;
      }
      for (const RuleId rule : index.unifiable_with(subterm)) {
        if (rule != outer || !position.empty()) {
          candidates_.push_back({position, rule});
        }
      }
    });
  }

  void build() { extend(0, left(), {}, spec::variable_bound(left())); }

private:
  [[nodiscard]] const Term& left() const { return trs_[outer_].left; }

  void extend(std::size_t first, const Term& contracted, const spec::Substitution& unifier,
              spec::VariableId fresh) {
    for (std::size_t i = first; i < candidates_.size() && peaks_.size() <= max_peaks; ++i) {
      const Redex& redex = candidates_[i];
      if (!chosen_.empty() && are_nested(chosen_.back().position, redex.position)) {
        continue;
      }
      const Rule& rule = trs_[redex.rule];
      spec::Substitution extended = unifier;
      if (!spec::unify(spec::subterm_at(left(), redex.position),
                       spec::shift_variables(rule.left, fresh), extended)) {
        continue;
      }
      const Term inner =
          spec::replace_at(contracted, redex.position, spec::shift_variables(rule.right, fresh));
      chosen_.push_back(redex);
      peaks_.push_back({spec::substitute(left(), extended), spec::substitute(inner, extended),
                        spec::substitute(trs_[outer_].right, extended), chosen_, outer_});
      if (chosen_.size() < max_redexes_) {
        extend(i + 1, inner, extended, fresh + spec::variable_bound(rule.left));
      }
      chosen_.pop_back();
    }
  }

  const Trs& trs_;
  RuleId outer_;
  std::size_t max_redexes_;
  Peaks& peaks_;
  std::vector<Redex> candidates_;
  std::vector<Redex> chosen_;
};

std::optional<Peaks> peaks_up_to(std::size_t max_redexes, const Trs& trs, const Budget& budget) {
  const PatternIndex index(trs.rules());
  Peaks peaks;
  for (RuleId rule = 0; rule < trs.rules().size(); ++rule) {
    PeakBuilder(trs, index, rule, max_redexes, peaks).build();
    if (peaks.size() > max_peaks || budget.exhausted()) {
      return std::nullopt;
    }
  }
  return peaks;
}

} // namespace

std::optional<Peaks> critical_peaks(const Trs& trs, const Budget& budget) {
  return peaks_up_to(1, trs, budget);
}

std::optional<Peaks> parallel_critical_peaks(const Trs& trs, const Budget& budget) {
  return trs.is_small() ? peaks_up_to(max_term_size, trs, budget) : std::nullopt;
}

bool are_nested(const spec::Position& a, const spec::Position& b) {
  const auto [end_a, end_b] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
  return end_a == a.end() || end_b == b.end();
}

} // namespace imi::engine::checks::confluence
