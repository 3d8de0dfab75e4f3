#pragma once

#include "spec/traversal.hpp"

#include <span>
#include <vector>

namespace imi::engine::reference {

/// Builds a term from another, bottom up. `enter(Visit)` gives a node's replacement, or null to
/// have `leave(node, new_arguments)` give it.
template <class Enter, class Leave>
spec::Term rebuild(const spec::Term& root, Enter enter, Leave leave) {
  std::vector<spec::Term> built;
  spec::traverse(
      root,
      [&](const spec::Visit& visit) {
        spec::Term replacement = enter(visit);
        if (!replacement) {
          return spec::Next::descend;
        }
        built.push_back(std::move(replacement));
        return spec::Next::skip;
      },
      [&](const spec::Visit& visit) {
        const std::size_t arity = visit.term.arguments().size();
        spec::Term result = leave(visit.term, std::span<const spec::Term>(built).last(arity));
        built.resize(built.size() - arity);
        built.push_back(std::move(result));
      });
  return built.back();
}

} // namespace imi::engine::reference
