#include "engine/checks/search/shrink.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Term;

namespace {

constexpr std::size_t max_shrinking_trials = 2'000;
constexpr std::size_t replacements_of_a_sort = 6;

/// Smallest first.
std::vector<Term> smaller_variants(const spec::Signature& signature, TermSpace& space,
                                   const Term& value, spec::SortId value_sort) {
  std::multimap<std::size_t, Term> variants;
  const std::size_t size = space.size_of(value);
  spec::for_each_position(value, [&](const Term& part, const spec::Position& position) {
    const spec::SortId sort =
        position.empty() ? value_sort : parameter_at(signature, value, position).sort;
    std::vector<Term> replacements = space.first_terms(sort, replacements_of_a_sort);
    spec::traverse(part, [&](const spec::Visit& visit) {
      if (visit.depth > 0 && spec::is_subsort(spec::sort_of(signature, visit.term), sort)) {
        replacements.push_back(visit.term);
        return spec::Next::skip;
      }
      return spec::Next::descend;
    });
    for (Term& replacement : replacements) {
      Term variant = spec::replace_at(value, position, std::move(replacement));
      if (const std::size_t new_size = space.size_of(variant); new_size < size) {
        variants.emplace(new_size, std::move(variant));
      }
    }
  });
  std::vector<Term> sorted;
  sorted.reserve(variants.size());
  for (auto& variant : variants) {
    sorted.push_back(std::move(variant.second));
  }
  return sorted;
}

} // namespace

Instance shrink(const spec::Signature& signature, TermSpace& space, const Goal& goal,
                Instance instance, const std::function<bool(const Instance&)>& fails) {
  std::size_t trials = 0;
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Unknown& unknown : goal.unknowns) {
      Instance smaller = instance;
      Term& value = smaller.values[unknown.variable];
      for (Term& variant : smaller_variants(signature, space, value, unknown.parameter.sort)) {
        value = std::move(variant);
        if (++trials <= max_shrinking_trials && fails(smaller)) {
          instance = smaller;
          changed = true;
          break;
        }
      }
    }
  }
  return instance;
}

} // namespace imi::engine::checks
