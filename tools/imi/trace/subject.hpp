#pragma once

#include "library/running.hpp"
#include "tools/imi/inputs.hpp"

#include <memory>
#include <set>
#include <vector>

namespace imi::tool {

/// What `imi trace` rewrites: a program, or terms.
struct TraceSubject {
  std::unique_ptr<library::Language> language;
  std::vector<Input> inputs;
  bool is_program = false;

  /// As `imi run` or `imi reduce` would. The result goes to the environment's `write`.
  [[nodiscard]] engine::Outcome rewrite(const Input& input, const engine::Settings& settings,
                                        const engine::Observer& observer) const;
};

TraceSubject load_trace_subject(const Arguments& arguments);

/// The steps that `--operation` and `--depth` let through.
class StepFilter {
public:
  StepFilter(const spec::Signature& signature, const Arguments& arguments);

  [[nodiscard]] bool admits(const engine::Step& step) const {
    return step.depth <= max_depth_ &&
           (operations_.empty() || operations_.contains(step.operation));
  }

private:
  std::set<spec::SymbolId> operations_;
  std::size_t max_depth_;
};

} // namespace imi::tool
