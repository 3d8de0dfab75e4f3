#pragma once

#include "engine/checks/consistency/overlaps.hpp"
#include "engine/checks/search/search.hpp"

#include <optional>

namespace imi::engine::checks {

/// Looks for a ground term that rewrites to two different results.
class ClashSearch {
public:
  ClashSearch(const Subject& subject, Difference wanted) : subject_(subject), wanted_(wanted) {}

  /// Among the instances of the overlaps that are not known to be harmless.
  std::optional<Verdict> at_overlaps(const OverlapAnalysis& analysis, const Budget& budget);
  /// Among all calls, in every order of rewriting.
  std::optional<Verdict> everywhere(const Budget& budget);
  /// What the searches that found nothing have tried.
  [[nodiscard]] std::string extent() const;

private:
  std::optional<Verdict> among(const std::vector<spec::Term>& calls, Search search,
                               std::size_t breadth, const Budget& budget, SearchResult& result);

  const Subject& subject_;
  Difference wanted_;
  SearchResult at_overlaps_;
  SearchResult everywhere_;
};

} // namespace imi::engine::checks
