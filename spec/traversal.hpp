#pragma once

#include "spec/term.hpp"

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace imi::spec {

/// An occurrence of a subterm.
struct Visit {
  const Term& term;
  const Term* parent;  ///< Null at the root.
  std::uint32_t index; ///< Among the parent's arguments.
  std::size_t depth;
};

enum class Next : std::uint8_t { descend, skip, stop };

/// Walks a term as a tree, from left to right, on a stack of its own. `enter(Visit)` comes before a
/// subterm's arguments and says what is Next; if that is to descend, `leave(Visit)` comes after
/// them. False if the walk was stopped.
template <typename Enter, typename Leave>
bool traverse(const Term& root, Enter&& enter, Leave&& leave) {
  constexpr std::size_t usual_depth = 16;
  std::vector<std::pair<const Term*, std::uint32_t>> path; // Each ancestor, and the way down.
  const auto current = [&]() -> Visit {
    if (path.empty()) {
      return {root, nullptr, 0, 0};
    }
    const auto [parent, index] = path.back();
    return {(*parent)[index], parent, index, path.size()};
  };
  do {
    const Visit visit = current();
    const Next next = enter(visit);
    if (next == Next::stop) {
      return false;
    }
    if (next == Next::descend && !visit.term.arguments().empty()) {
      path.reserve(usual_depth);
      path.emplace_back(&visit.term, 0);
      continue;
    }
    if (next == Next::descend) {
      leave(visit);
    }
    while (!path.empty() && ++path.back().second == path.back().first->arguments().size()) {
      path.pop_back();
      leave(current());
    }
  } while (!path.empty());
  return true;
}

template <typename Enter>
bool traverse(const Term& root, Enter&& enter) {
  return traverse(root, enter, [](const Visit&) {});
}

/// In preorder, the term itself included.
template <typename Action>
void for_each_subterm(const Term& root, Action&& action) {
  traverse(root, [&](const Visit& visit) {
    action(visit.term);
    return Next::descend;
  });
}

template <typename Action>
void for_each_symbol(const Term& root, Action&& action) {
  for_each_subterm(root, [&](const Term& term) {
    if (term.is_application()) {
      action(term.symbol());
    }
  });
}

/// Computes `combine(subterm, std::span<Value> of its arguments)` from the leaves up. Value cannot
/// be bool, which a vector packs.
template <typename Value, typename Combine>
Value fold(const Term& root, Combine&& combine) {
  std::vector<Value> values;
  traverse(
      root, [](const Visit&) { return Next::descend; },
      [&](const Visit& visit) {
        const auto first = values.end() - std::ssize(visit.term.arguments());
        Value value = combine(visit.term, std::span<Value>(first, values.end()));
        values.erase(first, values.end());
        values.push_back(std::move(value));
      });
  return std::move(values.back());
}

/// Walks two terms together, in no fixed order. `compare(a, b)` says what is Next, and may descend
/// only where the heads are the same. False if the walk was stopped.
template <typename Compare>
bool compare_in_step(const Term& first, const Term& second, Compare&& compare) {
  std::vector<std::pair<const Term*, const Term*>> pending;
  std::pair pair{&first, &second};
  const Next at_root = compare(first, second);
  while (at_root == Next::descend) {
    for (std::size_t i = 0; i < pair.first->arguments().size(); ++i) {
      const Next next = compare((*pair.first)[i], (*pair.second)[i]);
      if (next == Next::stop) {
        return false;
      }
      if (next == Next::descend) {
        pending.emplace_back(&(*pair.first)[i], &(*pair.second)[i]);
      }
    }
    if (pending.empty()) {
      break;
    }
    pair = pending.back();
    pending.pop_back();
  }
  return at_root != Next::stop;
}

// The next two take time in proportion to a term's nodes, however much these are shared.

/// Whether the test holds of the term or of any subterm.
bool any_subterm(const Term& root, const std::function<bool(const Term&)>& test);
/// Replaces each outermost subterm for which `replacement` gives a term that is not null. What
/// does not change is shared with the original, and spans are kept.
Term replace_subterms(const Term& root, const std::function<Term(const Term&)>& replacement);

/// The argument indices, from 0, that lead from the root to a subterm.
using Position = std::vector<std::uint32_t>;

/// In preorder, the root included.
void for_each_position(const Term& root,
                       const std::function<void(const Term&, const Position&)>& action);
/// Of the subterms that are not variables, in preorder.
std::vector<Position> function_positions(const Term& root);
const Term& subterm_at(const Term& root, std::span<const std::uint32_t> position);
Term replace_at(const Term& root, std::span<const std::uint32_t> position, Term replacement);
Term with_argument(const Term& application, std::size_t index, Term argument);

} // namespace imi::spec
