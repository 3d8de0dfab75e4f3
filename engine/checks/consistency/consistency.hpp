#pragma once

#include "engine/checks/consistency/overlaps.hpp"
#include "engine/checks/verdict.hpp"

#include <optional>

namespace imi::engine::checks {

/// Consistency and confluence, which share most of their work.
class AgreementChecker {
public:
  explicit AgreementChecker(const Subject& subject) : subject_(subject) {}

  Verdict consistency(const Budget& budget);
  Verdict confluence(const Budget& budget);

private:
  const OverlapAnalysis& analysis(const Budget& budget);
  /// Why the overlaps show confluence on ground terms, if they do.
  std::optional<std::string> confluence_argument(const Budget& budget);
  [[nodiscard]] bool terminates_from(std::vector<spec::SymbolId> roots, const Budget& budget) const;
  [[nodiscard]] Verdict undecided(std::string tried) const;

  const Subject& subject_;
  std::optional<OverlapAnalysis> analysis_;
  std::optional<bool> terminates_where_needed_;
  std::optional<Verdict> clash_;
};

} // namespace imi::engine::checks
