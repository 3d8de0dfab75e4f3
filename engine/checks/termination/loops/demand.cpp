#include "engine/checks/termination/loops/demand.hpp"

namespace imi::engine::checks::termination {

void Demand::fit_arguments(const Term& term, const Term& pattern) {
  for (std::uint32_t index = 0; index < term.arguments().size(); ++index) {
    if (clash(term[index], pattern[index])) {
      position_.push_back(index);
      reduce(term[index], pattern[index]);
      position_.pop_back();
      return;
    }
  }
  // Only a repeated variable stands in the way, and any step may make its copies meet.
  narrow_anywhere(term);
}

void Demand::reduce(const Term& term, const Term& pattern) {
  if (!term.is_application() || !visited_.emplace(position_, pattern.identity()).second) {
    return;
  }
  if (pattern.has_head(term.symbol())) {
    fit_arguments(term, pattern);
  }
  Term capped;
  for (const std::size_t index : rules_.rooted_at(term.symbol())) {
    const Term& left = rules_[index].left;
    if (clash(results_[index], pattern)) {
      continue;
    }
    if (unify_apart(term, left)) {
      narrowings_.emplace(position_, index);
      continue;
    }
    capped = capped ? capped : rules_.cap_below(term, Variables::any_terms);
    if (!clash(capped, left)) {
      fit_arguments(term, left);
    }
  }
}

void Demand::narrow_anywhere(const Term& term) {
  if (!visited_.emplace(position_, nullptr).second) {
    return;
  }
  for (std::uint32_t index = 0; index < term.arguments().size(); ++index) {
    position_.push_back(index);
    for (const std::size_t rule : rules_.unifying(term[index])) {
      narrowings_.emplace(position_, rule);
    }
    narrow_anywhere(term[index]);
    position_.pop_back();
  }
}

} // namespace imi::engine::checks::termination
