#pragma once

#include "engine/checks/evaluator.hpp"

#include <optional>
#include <vector>

namespace imi::engine::checks {

/// Rewrites an open term only by steps that hold for all its instances. Unlike the reference
/// rewriter, it never takes a call that it cannot evaluate for a value: that call may end in an
/// error, so it is neither dropped, compared nor put in a lazy argument.
class Simplifier {
public:
  /// The variables stand for normal forms, but for those marked `lazy`. The `facts` hold.
  Simplifier(const Subject& subject, Evaluator& evaluator, std::vector<bool> lazy,
             std::vector<spec::Condition> facts);

  spec::Term simplify(const spec::Term& term);

private:
  spec::Term simplify(const spec::Term& term, std::size_t depth);
  spec::Term contract(const spec::Term& call, std::size_t depth);
  spec::Term apply_axiom(const spec::Axiom& axiom, const spec::Term& call, std::size_t depth);
  [[nodiscard]] bool has_lazy_variable(const spec::Term& term) const;
  [[nodiscard]] bool is_normal(const spec::Term& term) const;
  [[nodiscard]] bool may_bind(const spec::Axiom& axiom, spec::VariableId variable,
                              const spec::Term& term) const;

  const Subject& subject_;
  Evaluator& evaluator_;
  std::vector<bool> lazy_;
  std::vector<spec::Condition> facts_;
  std::size_t fuel_ = 0;
};

} // namespace imi::engine::checks
