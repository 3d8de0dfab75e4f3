#include "engine/reference/reference_rewriter.hpp"

#include "engine/reference/machine.hpp"
#include "spec/substitution.hpp"

namespace imi::engine {

spec::Term Step::result(const spec::Spec& spec) const {
  return spec::substitute(spec.axioms[axiom].right, {bindings.begin(), bindings.end()});
}

std::unique_ptr<Rewriter> make_reference_rewriter(const spec::Spec& spec, Settings settings,
                                                  Observer observer) {
  return std::make_unique<reference::Machine>(spec, std::move(settings), std::move(observer));
}

} // namespace imi::engine
