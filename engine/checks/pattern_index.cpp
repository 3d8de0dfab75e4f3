#include "engine/checks/pattern_index.hpp"

#include "spec/substitution.hpp"
#include "spec/traversal.hpp"

#include <algorithm>
#include <array>
#include <boost/container_hash/hash.hpp>

namespace imi::engine::checks {

namespace {

constexpr std::size_t indexed_depth = 6;

/// Calls `action(visit, place, path)` for each subterm near the root. `place` is a hash of the way
/// to the subterm, and `path` one of that and its head.
template <typename Action>
void for_each_path(const spec::Term& root, Action action) {
  std::array<std::size_t, indexed_depth> paths{};
  spec::traverse(root, [&](const spec::Visit& visit) {
    std::size_t place = visit.depth == 0 ? 0 : paths[visit.depth - 1];
    boost::hash_combine(place, visit.index);
    paths[visit.depth] = place;
    boost::hash_combine(paths[visit.depth],
                        visit.term.is_application() ? visit.term.symbol() : visit.term.hash());
    action(visit, place, paths[visit.depth]);
    return visit.depth + 1 < indexed_depth ? spec::Next::descend : spec::Next::skip;
  });
}

} // namespace

void PatternIndex::add(const spec::Term& pattern) {
  for_each_path(pattern, [&](const spec::Visit& visit, std::size_t place, std::size_t path) {
    by_path_[visit.term.is_variable() ? place : path].push_back(
        static_cast<std::uint32_t>(patterns_.size()));
  });
  patterns_.push_back(pattern);
}

const PatternIndex::Numbers& PatternIndex::listed_at(std::size_t key) const {
  const auto found = by_path_.find(key);
  return found == by_path_.end() ? none_ : found->second;
}

/// A pattern must have the term's head at the end of a path, or a variable on the way there. The
/// path that lets the fewest through is used.
std::vector<std::uint32_t> PatternIndex::unifiable_with(const spec::Term& term) const {
  std::vector<const Numbers*> lists;
  std::vector<const Numbers*> best;
  std::size_t fewest = SIZE_MAX;
  for_each_path(term, [&](const spec::Visit& visit, std::size_t place, std::size_t path) {
    lists.resize(visit.depth);
    lists.insert(lists.end(), {&listed_at(place), &listed_at(path)});
    std::size_t count = 0;
    for (const Numbers* list : lists) {
      count += list->size();
    }
    if (!visit.term.is_variable() && count < fewest) {
      fewest = count;
      best = lists;
    }
  });
  Numbers found;
  for (const Numbers* list : best) {
    std::copy_if(list->begin(), list->end(), std::back_inserter(found),
                 [&](std::uint32_t number) { return spec::may_unify(term, patterns_[number]); });
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

} // namespace imi::engine::checks
