#include "tools/imi/profile.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace imi::tool {

std::vector<spec::AxiomId> Profile::ranking() const {
  std::vector<spec::AxiomId> used;
  for (spec::AxiomId axiom = 0; axiom < counts_.size(); ++axiom) {
    if (counts_[axiom] > 0) {
      used.push_back(axiom);
    }
  }
  std::ranges::stable_sort(used, [&](auto a, auto b) { return counts_[a] > counts_[b]; });
  return used;
}

std::string Profile::text() const {
  const double total = std::accumulate(counts_.begin(), counts_.end(), 0.0);
  std::string table = fmt::format("{:>12} {:>6}  {}\n", "rewrites", "share", "axiom");
  for (const spec::AxiomId id : ranking()) {
    const spec::Axiom& axiom = spec_.axioms[id];
    table += fmt::format("{:>12} {:>5.1f}%  {:<24} {}\n", counts_[id],
                         100 * static_cast<double>(counts_[id]) / total, axiom.name,
                         line_text(axiom.location));
  }
  return table;
}

Json Profile::json() const {
  Json rows = Json::array();
  for (const spec::AxiomId id : ranking()) {
    const spec::Axiom& axiom = spec_.axioms[id];
    rows.push(Json::object(
        {{"axiom", axiom.name}, {"location", to_json(axiom.location)}, {"count", counts_[id]}}));
  }
  return rows;
}

std::string line_text(const spec::Location& location) {
  if (!location.source || !location.span.known()) {
    return location.source ? location.source->name() : "";
  }
  return fmt::format("{}:{}", location.source->name(),
                     location.source->position(location.span.begin).line);
}

} // namespace imi::tool
