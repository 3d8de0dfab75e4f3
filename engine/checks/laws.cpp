#include "engine/checks/laws.hpp"

#include "engine/checks/search/search.hpp"
#include "engine/checks/symbolic/simplifier.hpp"
#include "engine/checks/wording.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Term;

namespace {

/// All the laws share the work of three searches, but each gets at least this much.
constexpr std::size_t least_work_for_a_law = 100'000;

/// The variables to give values: all but those that a `where` binds.
Goal goal_of_law(const spec::Axiom& law) {
  Goal goal;
  std::vector<bool> is_known(law.variables.size());
  const auto generate = [&](const Term& term) {
    for (const spec::VariableId variable : spec::variables_of(term)) {
      if (!is_known[variable]) {
        is_known[variable] = true;
        goal.unknowns.push_back({variable, {law.variables[variable].sort}});
      }
    }
  };
  for (const spec::Condition& condition : law.conditions) {
    generate(condition.subject);
    for (const spec::VariableId variable : spec::variables_of(condition.pattern)) {
      is_known[variable] = true;
    }
  }
  generate(law.left);
  generate(law.right);
  std::sort(goal.unknowns.begin(), goal.unknowns.end(),
            [](const Unknown& a, const Unknown& b) { return a.variable < b.variable; });
  return goal;
}

struct SideOfLaw {
  Term term;
  Term result;
  std::string output;
};

class LawTrial {
public:
  LawTrial(const spec::Axiom& law, spec::Substitution values, Evaluator& evaluator)
      : law_(law), values_(std::move(values)), evaluator_(evaluator) {}

  Trial run() {
    for (const spec::Condition& condition : law_.conditions) {
      const Term value = evaluator_.result_of(spec::substitute(condition.subject, values_));
      if (!value) {
        return Trial::undecided;
      }
      if (evaluator_.is_error(value) || !spec::match(condition.pattern, value, values_)) {
        return Trial::inapplicable;
      }
    }
    if (!evaluate(law_.left, left_) || !evaluate(law_.right, right_)) {
      return Trial::undecided;
    }
    if (left_.output != right_.output ||
        evaluator_.differ(left_.result, right_.result, Difference::of_values)) {
      return Trial::failed;
    }
    const bool both_fail = evaluator_.is_error(left_.result) && evaluator_.is_error(right_.result);
    return both_fail || left_.result == right_.result ? Trial::passed : Trial::undecided;
  }

  /// After a failure.
  [[nodiscard]] Verdict refutation(const spec::Signature& signature) const {
    Witness witness{
        Term::apply(signature.builtin(spec::Builtin::equal), {left_.term, right_.term})};
    for (spec::VariableId variable = 0; variable < values_.size(); ++variable) {
      if (values_[variable]) {
        witness.exhibits.push_back({law_.variables[variable].name, values_[variable]});
      }
    }
    witness.exhibits.push_back({"left side", left_.result});
    witness.exhibits.push_back({"right side", right_.result});
    if (left_.output == right_.output) {
      return Verdict::refuted("the sides give different results", std::move(witness));
    }
    witness.exhibits.push_back({"left output", Term::string(left_.output)});
    witness.exhibits.push_back({"right output", Term::string(right_.output)});
    return Verdict::refuted("the sides write different text", std::move(witness));
  }

private:
  bool evaluate(const Term& side, SideOfLaw& run) {
    run.term = spec::substitute(side, values_);
    run.result = evaluator_.result_of(run.term);
    run.output = evaluator_.output();
    return static_cast<bool>(run.result);
  }

  const spec::Axiom& law_;
  spec::Substitution values_;
  Evaluator& evaluator_;
  SideOfLaw left_;
  SideOfLaw right_;
};

} // namespace

Verdict check_law(const Subject& subject, const spec::Axiom& law, const Budget& budget) {
  Evaluator evaluator(subject, budget);
  Simplifier simplifier(subject, evaluator, {}, law.conditions);
  const bool sides_join = simplifier.simplify(law.left) == simplifier.simplify(law.right);

  // Even a law that follows from the axioms is tested: if they are inconsistent, it may fail.
  Search search{"testing " + law.name, {goal_of_law(law)}, [&](const Instance& i, Evaluator& e) {
                  return LawTrial(law, i.values, e).run();
                }};
  search.work = sides_join ? least_work_for_a_law
                           : std::clamp(3 * default_search_work / subject.spec.laws.size(),
                                        least_work_for_a_law, default_search_work);
  const SearchResult result = run_search(subject, search, budget);
  if (result.failure) {
    Evaluator replayer(subject, Budget());
    LawTrial replay(law, result.failure->values, replayer);
    if (replay.run() == Trial::failed) {
      return replay.refutation(subject.signature);
    }
  }
  if (sides_join) {
    return Verdict::proved("both sides rewrite to the same term");
  }
  if (result.is_exhaustive && result.undecided == 0) {
    return Verdict::proved("it holds in " + result.extent("instance"));
  }
  std::string tried = "no counter-example among " + result.extent("instance");
  if (!law.conditions.empty()) {
    tried += "; " + grouped(result.passed) + " met the conditions and passed";
  }
  return Verdict::unknown(tried);
}

} // namespace imi::engine::checks
