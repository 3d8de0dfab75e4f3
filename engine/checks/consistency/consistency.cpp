#include "engine/checks/consistency/consistency.hpp"

#include "engine/checks/confluence/plain_confluence.hpp"
#include "engine/checks/consistency/clash_search.hpp"
#include "engine/checks/termination/termination.hpp"
#include "engine/checks/wording.hpp"
#include "spec/print.hpp"

namespace imi::engine::checks {

namespace {

constexpr std::size_t max_listed_overlaps = 8;

std::string harmless_overlaps(const OverlapAnalysis& analysis) {
  if (analysis.overlaps.empty()) {
    return "no two axioms overlap";
  }
  const std::size_t exclusive = analysis.count(Resolution::exclusive);
  const std::size_t agreeing = analysis.overlaps.size() - exclusive;
  std::string text;
  if (exclusive > 0) {
    text = "the conditions exclude each other at " + counted(exclusive, "overlap");
  }
  if (agreeing > 0) {
    text += text.empty() ? "" : ", and ";
    text += "the results agree at " + counted(agreeing, "overlap");
  }
  return text;
}

} // namespace

const OverlapAnalysis& AgreementChecker::analysis(const Budget& budget) {
  if (!analysis_ || !analysis_->is_complete) {
    analysis_ = analyse_overlaps(subject_, budget.share(2));
  }
  return *analysis_;
}

bool AgreementChecker::terminates_from(std::vector<spec::SymbolId> roots,
                                       const Budget& budget) const {
  const std::vector<bool> used = subject_.traits.used_from(std::move(roots));
  spec::Spec part;
  part.format = subject_.spec.format;
  part.signature = subject_.signature;
  for (spec::SymbolId id = 0; id < used.size(); ++id) {
    part.signature.symbol(id).is_endless = false;
  }
  for (const spec::Axiom& axiom : subject_.spec.axioms) {
    if (used[axiom.left.symbol()]) {
      part.axioms.push_back(axiom);
    }
  }
  part.finish();
  return check_termination(part, budget).answer == Answer::proved;
}

/// Left-linear axioms whose overlaps are all exclusive or trivial are almost orthogonal. Other
/// overlaps must join within a part of the spec that terminates: that part is then confluent by
/// Newman's lemma, and a left-linear system is confluent if a confluent part joins its critical
/// pairs. Without left-linearity, the whole must terminate.
///
/// Of an .imi spec only the termination of innermost rewriting is known. That is enough where all
/// overlaps are at the root (Gramlich).
std::optional<std::string> AgreementChecker::confluence_argument(const Budget& budget) {
  const OverlapAnalysis& found = analysis(budget);
  if (!found.is_complete || found.count(Resolution::open) > 0) {
    return std::nullopt;
  }
  std::vector<spec::SymbolId> roots;
  for (const Overlap& overlap : found.overlaps) {
    if (overlap.resolution == Resolution::joinable) {
      if (!overlap.is_at_root && subject_.spec.format == spec::Format::imi) {
        return std::nullopt;
      }
      roots.push_back(overlap.source.symbol());
    }
  }
  for (std::size_t i = 0; !found.non_linear.empty() && i < subject_.spec.axioms.size(); ++i) {
    roots.push_back(subject_.spec.axioms[i].left.symbol());
  }
  if (roots.empty()) {
    return harmless_overlaps(found);
  }
  if (!terminates_where_needed_) {
    terminates_where_needed_ = terminates_from(std::move(roots), budget.share(2));
  }
  if (!*terminates_where_needed_) {
    return std::nullopt;
  }
  return harmless_overlaps(found) + ", and the operations concerned terminate (Newman's lemma)";
}

Verdict AgreementChecker::undecided(std::string tried) const {
  Verdict verdict = Verdict::unknown(std::move(tried));
  const auto& axioms = subject_.spec.axioms;
  const auto note = [&](const spec::Axiom& axiom, const std::string& message) {
    if (verdict.details.size() < max_listed_overlaps) {
      verdict.details.push_back({axiom.location, axiom.name + message});
    }
  };
  if (!analysis_) {
    return verdict;
  }
  for (const Resolution resolution : {Resolution::open, Resolution::joinable}) {
    for (const Overlap& overlap : analysis_->overlaps) {
      if (overlap.resolution != resolution || verdict.details.size() == max_listed_overlaps) {
        continue;
      }
      const auto variables = infer_variables(subject_.signature, overlap.source);
      note(axioms[overlap.outer],
           " and " + axioms[overlap.inner].name + " overlap at " +
               spec::to_brief_text(subject_.signature, overlap.source,
                                   variables.value_or(std::vector<spec::Variable>())) +
               (resolution == Resolution::open ? ", and were not shown to agree"
                                               : ", and agree if they terminate"));
    }
  }
  for (const spec::AxiomId id : analysis_->non_linear) {
    note(axioms[id], " repeats a variable of a declared sort; a condition with `==` in its place "
                     "would need no proof of termination");
  }
  return verdict;
}

Verdict AgreementChecker::consistency(const Budget& budget) {
  const OverlapAnalysis& found = analysis(budget);
  if (found.is_complete && !found.non_linear.empty() && found.is_linearisable &&
      found.count(Resolution::open) + found.count(Resolution::joinable) == 0) {
    return Verdict::proved("normal forms are unique: " + harmless_overlaps(found) +
                           ", even with repeated variables taken apart");
  }
  ClashSearch search(subject_, Difference::of_values);
  if ((clash_ = search.at_overlaps(found, budget.size ? budget : budget.share(2)))) {
    return *clash_;
  }
  std::optional<std::string> argument = confluence_argument(budget);
  if (!argument && subject_.traits.is_plain()) {
    argument = confluence::prove(subject_.spec, budget.share(2));
  }
  if (argument) {
    return Verdict::proved("by confluence: " + *argument);
  }
  clash_ = search.everywhere(budget);
  return clash_ ? *clash_ : undecided("no clash among " + search.extent());
}

Verdict AgreementChecker::confluence(const Budget& budget) {
  if (clash_) {
    return *clash_;
  }
  if (subject_.traits.is_plain()) {
    Verdict verdict = confluence::decide(subject_.spec, budget);
    const bool is_confirmed = !verdict.witness || Evaluator(subject_, {}).replays(*verdict.witness);
    return is_confirmed ? verdict : Verdict::unknown("a counter-example could not be replayed");
  }
  if (const auto argument = confluence_argument(budget)) {
    return Verdict::proved(*argument);
  }
  ClashSearch search(subject_, Difference::of_normal_forms);
  std::optional<Verdict> clash = search.at_overlaps(analysis(budget), budget);
  if (!clash) {
    clash = search.everywhere(budget);
  }
  return clash ? *clash : undecided("no term with two normal forms among " + search.extent());
}

} // namespace imi::engine::checks
