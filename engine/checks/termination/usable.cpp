#include "engine/checks/termination/usable.hpp"

namespace imi::engine::checks::termination {

const std::vector<std::size_t>& UsableRules::at_root(const Term& term) {
  const auto [entry, is_new] = at_root_.try_emplace(term);
  const RuleSet& rules = *problem_.rules;
  if (is_new && term.is_application() && !rules.rooted_at(term.symbol()).empty()) {
    entry->second = rules.unifying(rules.cap_below(term, problem_.variables()));
  }
  return entry->second;
}

std::vector<bool> UsableRules::flags(const Filter& regards) {
  std::vector<bool> usable(problem_.rules->all().size());
  std::vector<Term> pending;
  for (const Rule& pair : problem_.pairs) {
    pending.push_back(pair.right);
  }
  while (!pending.empty()) {
    const Term term = std::move(pending.back());
    pending.pop_back();
    for (const std::size_t rule : at_root(term)) {
      if (!usable[rule]) {
        usable[rule] = true;
        pending.push_back((*problem_.rules)[rule].right);
      }
    }
    for (std::size_t index = 0; index < term.arguments().size(); ++index) {
      if (!regards || regards(term.symbol(), index)) {
        pending.push_back(term[index]);
      }
    }
  }
  return usable;
}

} // namespace imi::engine::checks::termination
