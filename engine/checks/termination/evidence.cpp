#include "engine/checks/termination/evidence.hpp"

#include "engine/checks/termination/evaluation/ranking.hpp"
#include "engine/checks/termination/loops/endless_run.hpp"
#include "engine/checks/wording.hpp"
#include "spec/print.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace imi::engine::checks::termination {
namespace {

/// `a`, `a and b`, `a, b and c`.
std::string listed(const std::vector<std::string>& items, std::string_view last_word) {
  if (items.size() == 1) {
    return items.front();
  }
  return fmt::format("{} {} {}", fmt::join(items.begin(), items.end() - 1, ", "), last_word,
                     items.back());
}

std::vector<std::string> endless_operations(const spec::Signature& signature) {
  std::vector<std::string> names;
  for (SymbolId id = 0; id < signature.symbol_count(); ++id) {
    if (signature.symbol(id).is_endless) {
      names.push_back(fmt::format("`{}`", signature.symbol(id).name));
    }
  }
  return names;
}

std::string argument_of(const Proof& proof) {
  if (proof.methods.empty()) {
    return "as no call can lead back to itself";
  }
  const bool counts = std::ranges::count(proof.methods, ranking_method) > 0;
  return fmt::format("by dependency pairs with {}{}", listed(proof.methods, "and"),
                     counts ? " (given that no number or test is a stuck call)" : "");
}

} // namespace

Verdict verdict_of_proof(const spec::Spec& spec, const Proof& proof) {
  const std::vector<std::string> endless = endless_operations(spec.signature);
  Verdict verdict;
  if (endless.empty()) {
    const bool is_imi = spec.format == spec::Format::imi;
    verdict = Verdict::proved(
        fmt::format("{} ends, {}", is_imi ? "every evaluation by the engine" : "all rewriting",
                    argument_of(proof)));
  } else {
    verdict = Verdict::unknown(
        fmt::format("an evaluation can be endless only by calling {}, declared endless, again and "
                    "again; the rest ends, {}",
                    listed(endless, "or"), argument_of(proof)));
  }
  verdict.proof = proof.steps;
  if (!proof.structural.empty()) {
    verdict.proof.insert(verdict.proof.begin(),
                         {{},
                          "each recursive call is on a proper part of an argument in " +
                              listed(proof.structural, "and")});
  }
  return verdict;
}

Verdict verdict_of_loop(const spec::Spec& spec, const Loop& loop) {
  const auto text = [&](const Term& term) {
    return spec::to_brief_text(spec.signature, term, loop.witness.variables);
  };
  const Term& again = spec::subterm_at(loop.last(), loop.recurrence);
  const std::string target =
      again == loop.witness.term ? "itself" : fmt::format("its own instance `{}`", text(again));
  Verdict verdict = Verdict::refuted(
      fmt::format("a loop: `{}` leads to {}", text(loop.witness.term), target), loop.witness);
  const auto wanted = wanting_lazy(spec, loop);
  if (wanted && spec.format == spec::Format::imi) {
    const spec::Symbol& symbol = spec.signature.symbol(wanted->first);
    verdict.details.push_back(
        {symbol.location, fmt::format("the call stands in argument {} of `{}`, which is evaluated "
                                      "whether or not it is needed; mark that argument `lazy`",
                                      wanted->second + 1, symbol.name)});
  }
  return verdict;
}

Verdict verdict_of_improper_rule(const spec::Axiom& rule) {
  // A rule may put anything for a variable that its left side lacks, that left side too.
  spec::Substitution extras(rule.variables.size());
  std::fill(extras.begin() + spec::variable_bound(rule.left), extras.end(), rule.left);
  Verdict verdict = Verdict::refuted(
      rule.left.is_variable() ? "a rule's left side is a variable, so it applies to every term"
                              : "a rule's right side has a variable that its left side lacks, "
                                "which may stand for that left side",
      {rule.left, {{{spec::substitute(rule.right, extras)}}}, rule.variables});
  verdict.details.push_back({rule.location, "the step is by this rule"});
  return verdict;
}

Verdict verdict_of_failure(const spec::Spec& spec, const Vocabulary& vocabulary, const Proof& proof,
                           std::size_t unfoldings, const Budget& budget) {
  Verdict verdict = Verdict::unknown(
      fmt::format("no proof for {} of calls, and no loop {}", counted(proof.open.size(), "group"),
                  unfoldings == 0 ? "was found" : "among " + counted(unfoldings, "unfolding")));
  if (proof.lacks_solver) {
    verdict.reason += fmt::format("; {}", smt::Solver::unavailable);
  } else if (budget.exhausted()) {
    verdict.reason += "; time ran out";
  }
  const std::string_view advice =
      spec.format == spec::Format::imi
          ? "; if that is meant to be able to go on for ever, declare the operation `[endless]`"
          : "";
  for (const std::vector<Rule>& pairs : proof.open) {
    verdict.details.push_back({vocabulary.location(pairs),
                               fmt::format("left open: {}{}", vocabulary.text(pairs), advice)});
  }
  return verdict;
}

} // namespace imi::engine::checks::termination
