#include "engine/checks/consistency/overlaps.hpp"

#include "engine/checks/pattern_index.hpp"
#include "engine/checks/symbolic/encoder.hpp"
#include "engine/checks/symbolic/instantiation.hpp"
#include "engine/checks/symbolic/simplifier.hpp"
#include "spec/substitution.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Axiom;
using spec::AxiomId;
using spec::Term;

namespace {

/// What one of the two axioms makes of the source.
struct Branch {
  std::vector<spec::Condition> conditions;
  Term result;
};

struct ConditionalPair {
  Term source;
  Branch outer;
  Branch inner;
  std::vector<bool> lazy_variables;
};

std::optional<ConditionalPair> superpose(const spec::Signature& signature, const Axiom& outer,
                                         const Axiom& inner, const spec::Position& position) {
  const auto offset = static_cast<spec::VariableId>(outer.variables.size());
  const auto unifier = spec::unify(spec::subterm_at(outer.left, position),
                                   spec::shift_variables(inner.left, offset));
  if (!unifier) {
    return std::nullopt;
  }
  const auto of_outer = [&](const Term& term) { return spec::substitute(term, *unifier); };
  const auto of_inner = [&](const Term& term) {
    return of_outer(spec::shift_variables(term, offset));
  };
  std::vector<bool> lazy = lazy_variables(signature, outer);
  const std::vector<bool> inner_lazy = lazy_variables(signature, inner);
  lazy.insert(lazy.end(), inner_lazy.begin(), inner_lazy.end());
  const Term source = of_outer(outer.left);
  return ConditionalPair{source,
                         {changed_conditions(outer, of_outer), of_outer(outer.right)},
                         {changed_conditions(inner, of_inner),
                          spec::replace_at(source, position, of_inner(inner.right))},
                         std::move(lazy)};
}

class OverlapAnalyser {
public:
  OverlapAnalyser(const Subject& subject, const Budget& budget)
      : subject_(subject), axioms_(subject.spec.axioms), budget_(budget),
        encoder_(subject, Range::normal_forms), is_non_linear_(axioms_.size()) {}

  OverlapAnalysis run() && {
    find_non_linear_axioms();
    const PatternIndex index(axioms_);
    for (AxiomId outer = 0; outer < axioms_.size() && analysis_.is_complete; ++outer) {
      spec::for_each_position(axioms_[outer].left, [&](const Term& part, const auto& position) {
        if (!part.is_application()) {
          return;
        }
        for (const AxiomId inner : index.unifiable_with(part)) {
          if (can_compete(outer, inner, position)) {
            examine(outer, inner, position);
          }
        }
      });
      analysis_.is_complete = analysis_.is_complete && !budget_.exhausted();
    }
    return std::move(analysis_);
  }

private:
  enum class Question : std::uint8_t { both_apply, results_differ };

  void find_non_linear_axioms() {
    for (AxiomId id = 0; id < axioms_.size(); ++id) {
      for (const spec::VariableId variable : repeated_variables(axioms_[id])) {
        const spec::SortId sort = axioms_[id].variables[variable].sort;
        if (sort >= spec::first_declared_sort || sort == spec::any_sort) {
          is_non_linear_[id] = true;
          analysis_.non_linear.push_back(id);
          break;
        }
      }
    }
  }

  /// An `otherwise` axiom waits until its arguments are normal and the ordinary axioms have failed.
  [[nodiscard]] bool can_compete(AxiomId outer, AxiomId inner,
                                 const spec::Position& position) const {
    if (position.empty()) {
      return outer < inner && axioms_[outer].otherwise == axioms_[inner].otherwise;
    }
    return !axioms_[outer].otherwise;
  }

  void examine(AxiomId outer, AxiomId inner, const spec::Position& position) {
    if (analysis_.overlaps.size() == max_overlaps || budget_.exhausted()) {
      analysis_.is_complete = false;
      return;
    }
    const auto pair = superpose(subject_.signature, axioms_[outer], axioms_[inner], position);
    if (pair) {
      suspect_ = {};
      const Resolution resolution = resolve(*pair, position.empty());
      analysis_.overlaps.push_back(
          {outer, inner, pair->source, position.empty(), resolution, suspect_});
    }
    if (is_non_linear_[outer] || is_non_linear_[inner]) {
      analysis_.is_linearisable = analysis_.is_linearisable && pair && position.empty() &&
                                  analysis_.overlaps.back().resolution == Resolution::exclusive;
    }
  }

  Resolution resolve(ConditionalPair pair, bool at_root) {
    const bool is_conditional = !pair.outer.conditions.empty() || !pair.inner.conditions.empty();
    if (is_conditional && is_impossible(Question::both_apply, pair)) {
      return Resolution::exclusive;
    }
    const bool is_direct = pair.outer.result == pair.inner.result ||
                           (!calls_operation(pair.outer.result) &&
                            !calls_operation(pair.inner.result) && !uses_lazy_variable(pair));
    if (is_impossible(Question::results_differ, pair)) {
      return is_direct && at_root ? Resolution::trivial : Resolution::joinable;
    }
    const Term suspect = suspect_;
    if (simplify_results(pair) && is_impossible(Question::results_differ, pair)) {
      return Resolution::joinable;
    }
    suspect_ = suspect_ ? suspect_ : suspect;
    return Resolution::open;
  }

  [[nodiscard]] bool calls_operation(const Term& term) const {
    return spec::any_subterm(term, [&](const Term& part) {
      return part.is_application() &&
             subject_.signature.symbol(part.symbol()).kind == spec::SymbolKind::operation;
    });
  }

  static bool uses_lazy_variable(const ConditionalPair& pair) {
    const auto is_lazy_variable = [&](const Term& part) {
      return part.is_variable() && pair.lazy_variables[part.variable_id()];
    };
    return spec::any_subterm(pair.outer.result, is_lazy_variable) ||
           spec::any_subterm(pair.inner.result, is_lazy_variable);
  }

  /// False if nothing changed. The conditions of one axiom serve as facts only if neither has any
  /// that can raise an error, since the results are also compared where just one of them applies.
  bool simplify_results(ConditionalPair& pair) {
    std::vector<spec::Condition> facts = pair.outer.conditions;
    facts.insert(facts.end(), pair.inner.conditions.begin(), pair.inner.conditions.end());
    const auto can_raise = [&](const spec::Condition& condition) {
      return subject_.traits.may_raise(condition.subject);
    };
    const auto& lazy = pair.lazy_variables;
    if (std::any_of(facts.begin(), facts.end(), can_raise) ||
        std::find(lazy.begin(), lazy.end(), true) != lazy.end()) {
      facts.clear();
    }
    if (!evaluator_) {
      evaluator_.emplace(subject_, budget_);
    }
    Simplifier simplifier(subject_, *evaluator_, lazy, std::move(facts));
    bool changed = false;
    for (Branch* branch : {&pair.outer, &pair.inner}) {
      const Term before = std::exchange(branch->result, simplifier.simplify(branch->result));
      changed = changed || before != branch->result;
    }
    return changed;
  }

  /// Besides what is asked, one axiom's conditions must not raise an error where the other axiom
  /// gives a result: the order of the axioms would decide which happens.
  bool is_impossible(Question question, const ConditionalPair& pair) {
    const bool are_same = pair.outer.result == pair.inner.result;
    if (pair.outer.conditions.empty() && pair.inner.conditions.empty() &&
        (are_same || subject_.traits.is_plain())) {
      return are_same;
    }
    if (!encoder_.start(pair.source)) {
      return false;
    }
    smt::Solver& s = encoder_.solver();
    const Encoder::Firing outer = encoder_.conditions(pair.outer.conditions);
    const Encoder::Firing inner = encoder_.conditions(pair.inner.conditions);
    const Encoder::Value a = encoder_.evaluate(pair.outer.result);
    const Encoder::Value b = encoder_.evaluate(pair.inner.result);
    smt::Expr conflict = s.all({outer.holds, inner.holds});
    if (question == Question::results_differ) {
      const bool has_effects = subject_.traits.has_effects(pair.outer.result) ||
                               subject_.traits.has_effects(pair.inner.result);
      const smt::Expr agree =
          s.choice(a.raises, b.raises, s.all({s.negation(b.raises), s.equal(a.number, b.number)}));
      conflict =
          s.all({conflict, are_same || has_effects ? s.truth(!are_same) : s.negation(agree)});
    }
    const smt::Satisfiability answer =
        encoder_.check(s.any({conflict, s.all({outer.raises, inner.holds, s.negation(b.raises)}),
                              s.all({inner.raises, outer.holds, s.negation(a.raises)})}),
                       budget_);
    suspect_ = answer == smt::Satisfiability::satisfiable ? encoder_.model_call() : Term();
    return answer == smt::Satisfiability::unsatisfiable;
  }

  const Subject& subject_;
  const std::vector<Axiom>& axioms_;
  const Budget& budget_;
  Encoder encoder_;
  std::optional<Evaluator> evaluator_;
  std::vector<bool> is_non_linear_;
  Term suspect_;
  OverlapAnalysis analysis_;
};

} // namespace

std::size_t OverlapAnalysis::count(Resolution resolution) const {
  return static_cast<std::size_t>(
      std::count_if(overlaps.begin(), overlaps.end(),
                    [&](const Overlap& overlap) { return overlap.resolution == resolution; }));
}

OverlapAnalysis analyse_overlaps(const Subject& subject, const Budget& budget) {
  return OverlapAnalyser(subject, budget).run();
}

} // namespace imi::engine::checks
