#include "engine/checks/confluence/criteria.hpp"

#include "engine/checks/confluence/relative_termination.hpp"
#include "engine/checks/termination/termination.hpp"

#include <algorithm>

namespace imi::engine::checks::confluence {

namespace {

constexpr std::size_t closing_reducts = 64;

template <typename Test>
bool all_peaks(const Peaks& peaks, const Budget& budget, Test test) {
  return std::all_of(peaks.begin(), peaks.end(), [&](const Peak& peak) {
    return peak.is_trivial() || (!budget.exhausted() && test(peak));
  });
}

/// Whether `near` meets a reduct of `far` in at most one step.
bool meets_within_a_step(const Trs& trs, const Term& near, const Term& far) {
  const Reducts reducts(trs, far, closing_reducts);
  const std::vector<Rewrite> steps = trs.rewrites(near);
  return reducts.contains(near) || std::any_of(steps.begin(), steps.end(), [&](const auto& step) {
           return reducts.contains(step.result);
         });
}

spec::Spec as_spec(const Trs& trs, const spec::Signature& signature) {
  spec::Spec result;
  result.format = spec::Format::ari;
  result.signature = signature;
  for (const Rule& rule : trs.rules()) {
    result.axioms.push_back({rule.left, rule.right});
    result.axioms.back().variables.resize(spec::variable_bound(rule.left), {"x"});
  }
  result.finish();
  return result;
}

} // namespace

bool is_weakly_orthogonal(const Trs& trs, const Peaks& peaks) {
  return trs.is_left_linear() &&
         std::all_of(peaks.begin(), peaks.end(), std::mem_fn(&Peak::is_trivial));
}

bool is_development_closed(const Trs& trs, const Peaks& peaks, const Budget& budget) {
  return trs.is_left_linear() && all_peaks(peaks, budget, [&](const Peak& peak) {
           const Reducts targets(trs, peak.outer, peak.is_overlay() ? closing_reducts : 1);
           for (std::size_t i = 0; i < targets.size(); ++i) {
             if (trs.develops(peak.inner, targets[i])) {
               return true;
             }
           }
           return false;
         });
}

bool is_strongly_closed(const Trs& trs, const Peaks& peaks, const Budget& budget) {
  return trs.is_small() && trs.is_linear() && all_peaks(peaks, budget, [&](const Peak& peak) {
           return meets_within_a_step(trs, peak.inner, peak.outer) &&
                  meets_within_a_step(trs, peak.outer, peak.inner);
         });
}

bool is_convergent(const Trs& trs, const Peaks& peaks, const spec::Signature& signature,
                   const Budget& budget) {
  const auto has_one_normal_form = [&](const Peak& peak) {
    const Term normal = trs.normal_form(peak.inner);
    return normal && normal == trs.normal_form(peak.outer);
  };
  return all_peaks(peaks, budget, has_one_normal_form) &&
         check_termination(as_spec(trs, signature), budget).answer == Answer::proved;
}

bool has_terminating_peaks(const Trs& trs, const Peaks& peaks, const Budget& budget) {
  std::vector<Rule> steps;
  const auto joins = [&](const Peak& peak) {
    steps.push_back({peak.source, peak.inner});
    steps.push_back({peak.source, peak.outer});
    return static_cast<bool>(common_reduct(trs, peak.inner, peak.outer));
  };
  return trs.is_left_linear() && all_peaks(peaks, budget, joins) &&
         terminates_relative_to(steps, trs.rules(), budget);
}

} // namespace imi::engine::checks::confluence
