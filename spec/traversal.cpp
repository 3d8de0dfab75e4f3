#include "spec/traversal.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace imi::spec {

namespace {

/// A small subterm is cheaper to visit again than to look up.
bool is_worth_remembering(const Term& term) {
  constexpr std::size_t cheap_size = 64;
  return term.size() > cheap_size && term.is_shared();
}

Term with_arguments(const Term& term, std::span<const Term> arguments) {
  const bool unchanged =
      std::equal(arguments.begin(), arguments.end(), term.arguments().begin(),
                 [](const Term& a, const Term& b) { return a.identity() == b.identity(); });
  return unchanged ? term : Term::apply(term.symbol(), arguments, term.span());
}

} // namespace

bool any_subterm(const Term& root, const std::function<bool(const Term&)>& test) {
  std::unordered_set<const void*> seen;
  return !traverse(root, [&](const Visit& visit) {
    if (is_worth_remembering(visit.term) && !seen.insert(visit.term.identity()).second) {
      return Next::skip;
    }
    return test(visit.term) ? Next::stop : Next::descend;
  });
}

Term replace_subterms(const Term& root, const std::function<Term(const Term&)>& replacement) {
  std::unordered_map<const void*, Term> rebuilt;
  std::vector<Term> results;
  const auto enter = [&](const Visit& visit) {
    const auto known = rebuilt.find(visit.term.identity());
    Term result = known != rebuilt.end() ? known->second : replacement(visit.term);
    if (!result) {
      return Next::descend;
    }
    results.push_back(std::move(result));
    return Next::skip;
  };
  const auto leave = [&](const Visit& visit) {
    const bool remember = is_worth_remembering(visit.term);
    const std::size_t arity = visit.term.arguments().size();
    Term result = with_arguments(visit.term, std::span(results).last(arity));
    if (remember) {
      rebuilt.emplace(visit.term.identity(), result);
    }
    results.resize(results.size() - arity);
    results.push_back(std::move(result));
  };
  traverse(root, enter, leave);
  return std::move(results.back());
}

void for_each_position(const Term& root,
                       const std::function<void(const Term&, const Position&)>& action) {
  Position position;
  traverse(root, [&](const Visit& visit) {
    position.resize(visit.depth);
    if (visit.depth > 0) {
      position.back() = visit.index;
    }
    action(visit.term, position);
    return Next::descend;
  });
}

std::vector<Position> function_positions(const Term& root) {
  std::vector<Position> positions;
  for_each_position(root, [&](const Term& term, const Position& position) {
    if (!term.is_variable()) {
      positions.push_back(position);
    }
  });
  return positions;
}

const Term& subterm_at(const Term& root, std::span<const std::uint32_t> position) {
  const Term* term = &root;
  for (const std::uint32_t index : position) {
    term = &(*term)[index];
  }
  return *term;
}

Term replace_at(const Term& root, std::span<const std::uint32_t> position, Term replacement) {
  std::vector<const Term*> ancestors;
  ancestors.reserve(position.size());
  const Term* term = &root;
  for (const std::uint32_t index : position) {
    ancestors.push_back(term);
    term = &(*term)[index];
  }
  for (std::size_t depth = position.size(); depth-- > 0;) {
    replacement = with_argument(*ancestors[depth], position[depth], std::move(replacement));
  }
  return replacement;
}

Term with_argument(const Term& application, std::size_t index, Term argument) {
  std::vector<Term> arguments(application.arguments().begin(), application.arguments().end());
  arguments[index] = std::move(argument);
  return Term::apply(application.symbol(), arguments, application.span());
}

} // namespace imi::spec
