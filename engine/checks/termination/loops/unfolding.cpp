#include "engine/checks/termination/loops/unfolding.hpp"

#include "engine/checks/termination/graph.hpp"
#include "engine/checks/termination/loops/demand.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace imi::engine::checks::termination {
namespace {

constexpr std::size_t max_unfolded_size = 120;
constexpr std::size_t max_loop_length = 200;

enum class Direction : std::uint8_t {
  on_demand, ///< Forward, but only where a pair that could follow needs it. This goes deepest.
  forward,   ///< Into copied variables too.
  backward,
};

/// One step, relative to the call at hand. A pair's step leads on to the call at `descent`.
struct Move {
  spec::AxiomId axiom;
  spec::Position redex;
  spec::Position descent;
};

/// The moves rewrite `start` to a term that holds `end`; both calls are marked.
struct Unfolding {
  Term start;
  Term end;
  const Problem* component;
  std::shared_ptr<const Unfolding> parent;
  Move move; ///< Follows the parent's moves, or going backward precedes them.
  std::size_t length = 1;
};

using UnfoldingPtr = std::shared_ptr<const Unfolding>;

struct Components {
  std::vector<Problem> problems;
  std::vector<Term> capped_results; ///< By rule.
};

} // namespace

/// A best-first search in one direction, the smallest unfoldings first.
class LoopSearch::Unfolder {
public:
  Unfolder(const spec::Spec& spec, const Vocabulary& vocabulary,
           std::shared_ptr<const Components> components, Direction direction)
      : spec_(spec), signature_(vocabulary.signature()), components_(std::move(components)),
        direction_(direction) {
    for (const Problem& component : components_->problems) {
      for (const Rule& pair : component.pairs) {
        add({pair.left, pair.right, &component, nullptr, move_of(pair, {})});
      }
    }
  }

  [[nodiscard]] bool is_done() const { return queue_.empty() && candidates_.empty(); }
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t work() const { return count_ + expansions_; }

  std::optional<Loop> advance() {
    if (!candidates_.empty()) {
      const auto [unfolding, instance] = std::move(candidates_.back());
      candidates_.pop_back();
      return replay(*unfolding, instance);
    }
    const UnfoldingPtr next = std::move(queue_.extract(queue_.begin()).mapped());
    ++expansions_;
    if (direction_ == Direction::on_demand) {
      unfold_on_demand(next);
    } else if (direction_ == Direction::forward) {
      unfold_forward(next);
    } else {
      unfold_everywhere(next, next->start);
    }
    return std::nullopt;
  }

private:
  static Move move_of(const Rule& rule, spec::Position redex) {
    return {rule.axiom.value_or(0), std::move(redex), rule.position};
  }

  /// Going deep, a growing left side is the sign of a lost way, while the right side may well grow
  /// before it shrinks.
  [[nodiscard]] std::size_t cost(const Unfolding& unfolding) const {
    const std::size_t start = unfolding.start.size();
    const std::size_t end = unfolding.end.size();
    return direction_ == Direction::on_demand ? 16 * start + 3 * end + unfolding.length
                                              : start + end + 2 * unfolding.length;
  }

  void add(Unfolding unfolding) {
    ++count_;
    const std::size_t size = unfolding.start.size() + unfolding.end.size();
    if ((size > max_unfolded_size && unfolding.parent) || unfolding.length > max_loop_length) {
      return;
    }
    const Rule renamed = Rule{}.derive(unfolding.start, unfolding.end);
    if (!seen_.insert(Term::apply(0, {renamed.left, renamed.right})).second) {
      return;
    }
    unfolding.start = renamed.left;
    unfolding.end = renamed.right;
    const auto kept = std::make_shared<const Unfolding>(std::move(unfolding));
    if (const auto unifier = semi_unify(kept->start, kept->end)) {
      candidates_.emplace_back(kept, spec::substitute(kept->start, *unifier));
    }
    queue_.emplace(cost(*kept), kept);
  }

  /// Narrows one side at a position by a rule, or at its root by a pair.
  void narrow(const UnfoldingPtr& from, const spec::Position& position, const Rule& by) {
    const bool is_backward = direction_ == Direction::backward;
    const Term& side = is_backward ? from->start : from->end;
    const Term& part = spec::subterm_at(side, position);
    if (clash(part, is_backward ? by.right : by.left)) {
      return;
    }
    const Rule rule = by.shifted(Rule{from->start, from->end}.variable_bound());
    const auto unifier = spec::unify(part, is_backward ? rule.right : rule.left);
    if (!unifier) {
      return;
    }
    const Term changed = spec::replace_at(side, position, is_backward ? rule.left : rule.right);
    add({spec::substitute(is_backward ? changed : from->start, *unifier),
         spec::substitute(is_backward ? from->end : changed, *unifier), from->component, from,
         move_of(by, position), from->length + 1});
  }

  void unfold_on_demand(const UnfoldingPtr& from) {
    const RuleSet& rules = *from->component->rules;
    const Term capped = rules.cap_below(from->end, Variables::any_terms);
    Demand demand(rules, components_->capped_results);
    for (const Rule& pair : from->component->pairs) {
      if (unify_apart(from->end, pair.left)) {
        narrow(from, {}, pair);
      } else if (!clash(capped, pair.left)) {
        demand.fit_arguments(from->end, pair.left);
      }
    }
    if (!clash(capped, from->start)) {
      demand.fit_arguments(from->end, from->start);
    }
    for (const auto& [position, rule] : demand.narrowings()) {
      narrow(from, position, rules[rule]);
    }
  }

  void unfold_forward(const UnfoldingPtr& from) {
    const RuleSet& rules = *from->component->rules;
    const Term capped = rules.cap_below(from->end, Variables::any_terms);
    const auto may_follow = [&](const Rule& pair) { return !clash(capped, pair.left); };
    if (std::ranges::any_of(from->component->pairs, may_follow)) {
      unfold_everywhere(from, from->end);
    }
  }

  void unfold_everywhere(const UnfoldingPtr& from, const Term& side) {
    for (const Rule& pair : from->component->pairs) {
      narrow(from, {}, pair);
    }
    std::vector<std::size_t> copies(spec::variable_bound(side));
    spec::for_each_subterm(side, [&](const Term& part) {
      if (part.is_variable()) {
        ++copies[part.variable_id()];
      }
    });
    for_each_active_position(signature_, side, [&](const Term& part, const auto& position) {
      if (position.empty() || (part.is_variable() && copies[part.variable_id()] == 1)) {
        return;
      }
      const Term& parent = spec::subterm_at(side, std::span(position).first(position.size() - 1));
      const spec::SortId sort = signature_.symbol(parent.symbol()).parameters[position.back()].sort;
      for (const Rule& rule : from->component->rules->all()) {
        if (signature_.symbol(rule.left.symbol()).result == sort) {
          narrow(from, position, rule);
        }
      }
    });
  }

  [[nodiscard]] std::optional<Loop> replay(const Unfolding& last, const Term& start) const {
    std::vector<const Move*> moves;
    for (const Unfolding* link = &last; link != nullptr; link = link->parent.get()) {
      moves.push_back(&link->move);
    }
    if (direction_ != Direction::backward) {
      std::ranges::reverse(moves);
    }
    std::vector<PlannedStep> steps;
    spec::Position call;
    std::optional<SymbolId> root;
    for (const Move* move : moves) {
      steps.push_back({move->axiom, call});
      steps.back().position.insert(steps.back().position.end(), move->redex.begin(),
                                   move->redex.end());
      call.insert(call.end(), move->descent.begin(), move->descent.end());
      if (!root && move->redex.empty()) {
        root = spec_.axioms[move->axiom].left.symbol();
      }
    }
    const Term unmarked = Term::apply(root.value_or(0), start.arguments());
    return replay_loop(spec_, Rule{}.derive(unmarked, unmarked).left, steps, call);
  }

  const spec::Spec& spec_;
  const spec::Signature& signature_;
  std::shared_ptr<const Components> components_;
  Direction direction_;
  std::multimap<std::size_t, UnfoldingPtr> queue_;
  std::unordered_set<Term, spec::TermHash> seen_;
  std::vector<std::pair<UnfoldingPtr, Term>> candidates_; ///< Each with the term that recurs.
  std::size_t count_ = 0;
  std::size_t expansions_ = 0;
};

LoopSearch::LoopSearch(const spec::Spec& spec, Vocabulary& vocabulary,
                       const std::function<bool(spec::AxiomId)>& may_recur, const Budget& budget) {
  std::vector<Rule> rules;
  for (spec::AxiomId id = 0; id < spec.axioms.size(); ++id) {
    if (spec.axioms[id].conditions.empty() && !spec.axioms[id].otherwise) {
      rules.push_back({spec.axioms[id].left, spec.axioms[id].right, id});
    }
  }
  Problem problem = dependency_pairs(std::move(rules), vocabulary);
  std::erase_if(problem.pairs,
                [&](const Rule& pair) { return !may_recur(pair.axiom.value_or(0)); });
  auto components = std::make_shared<Components>();
  components->problems = cyclic_components(problem, budget);
  for (const Rule& rule : problem.rules->all()) {
    VariableId fresh = 0;
    components->capped_results.push_back(
        problem.rules->cap(rule.right, Variables::any_terms, fresh));
  }
  for (const Direction direction :
       {Direction::on_demand, Direction::forward, Direction::backward}) {
    unfolders_.push_back(std::make_unique<Unfolder>(spec, vocabulary, components, direction));
  }
}

LoopSearch::~LoopSearch() = default;

std::size_t LoopSearch::unfoldings() const {
  std::size_t total = 0;
  for (const auto& unfolder : unfolders_) {
    total += unfolder->count();
  }
  return total;
}

std::optional<Loop> LoopSearch::next(std::size_t max_unfoldings, const Budget& budget) {
  while (unfoldings() < max_unfoldings && !budget.exhausted()) {
    Unfolder& idlest = **std::ranges::min_element(unfolders_, {}, [](const auto& unfolder) {
      return std::pair(unfolder->is_done(), unfolder->work());
    });
    if (idlest.is_done()) {
      break;
    }
    if (auto loop = idlest.advance()) {
      return loop;
    }
  }
  return std::nullopt;
}

} // namespace imi::engine::checks::termination
