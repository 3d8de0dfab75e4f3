#pragma once

#include "engine/reference/reference_rewriter.hpp"
#include "tools/imi/json.hpp"

#include <string>
#include <vector>

namespace imi::tool {

/// How often each axiom was applied.
class Profile {
public:
  explicit Profile(const spec::Spec& spec) : spec_(spec), counts_(spec.axioms.size()) {}

  [[nodiscard]] engine::Observer observer() {
    return [this](const engine::Step& step) { ++counts_[step.axiom]; };
  }
  [[nodiscard]] std::uint64_t count(spec::AxiomId axiom) const { return counts_[axiom]; }

  /// These two list the axioms that were used, the most used first.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] Json json() const;

private:
  [[nodiscard]] std::vector<spec::AxiomId> ranking() const;

  const spec::Spec& spec_;
  std::vector<std::uint64_t> counts_;
};

/// `file:line`
std::string line_text(const spec::Location& location);

} // namespace imi::tool
