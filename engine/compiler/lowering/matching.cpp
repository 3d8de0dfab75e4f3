// Compiles an operation's axioms to a decision tree: branch on what the first candidate demands,
// and go on in each case with the candidates that survive it. No value is tested twice, and a
// condition that neighbours share is computed once.
//
// A candidate that does not care about the tested value is copied into every case, so the tree can
// grow exponentially. Past a budget the operation becomes a backtracking automaton instead, where
// such candidates wait behind a shared failure block and each axiom appears once.

#include "engine/compiler/lowering/matching.hpp"

#include "engine/compiler/lowering/candidate.hpp"

#include <algorithm>
#include <map>

namespace imi::engine {
namespace {

/// A decision tree may take this many times the work of the axioms written out once.
constexpr std::size_t tree_growth = 16;
constexpr std::size_t tree_allowance = 512;
/// Backtracking looks at so many candidates at a time, or a long chain of them would be quadratic.
constexpr std::size_t backtracking_batch = 256;

enum class Automaton : std::uint8_t { decision_tree, backtracking };

class Matcher {
public:
  Matcher(Lowering& lowering, spec::SymbolId operation, ir::Function& function, Automaton automaton)
      : lowering_(lowering), operation_(operation), automaton_(automaton),
        builder_(function, lowering.signature().symbol(operation).arity() + 1, lowering.pool()) {}

  /// False if the budget ran out.
  bool build() {
    const spec::Spec& spec = lowering_.representation().spec();
    Task all;
    std::size_t budget = tree_allowance;
    for (const spec::AxiomId id : spec.axioms_of(operation_)) {
      const spec::Axiom& axiom = spec.axioms[id];
      all.candidates.emplace_back(lowering_, builder_, axiom);
      budget += tree_growth * (axiom.left.size() + axiom.right.size());
      for (const spec::Condition& condition : axiom.conditions) {
        budget += tree_growth * (condition.pattern.size() + condition.subject.size());
      }
    }
    tasks_.push_back(std::move(all));
    while (!tasks_.empty()) {
      if (automaton_ == Automaton::decision_tree && copied_ + builder_.emitted() > budget) {
        return false;
      }
      Task task = std::move(tasks_.back());
      tasks_.pop_back();
      builder_.continue_at(task.block);
      match(task);
    }
    return true;
  }

private:
  struct Task {
    ir::BlockId block = 0;
    std::vector<Candidate> candidates{};
    ir::BlockId failure = ir::no_block; ///< Where to go if none of them applies.
  };

  void match(Task& task) {
    if (automaton_ == Automaton::backtracking) {
      postpone(task, backtracking_batch);
    }
    auto& candidates = task.candidates;
    std::size_t kept = 0;
    for (Candidate& candidate : candidates) {
      if (candidate.refine()) {
        std::swap(candidates[kept++], candidate);
      }
    }
    candidates.erase(candidates.begin() + std::ptrdiff_t(kept), candidates.end());

    if (candidates.empty()) {
      fail(task.failure);
    } else if (!candidates[0].demands().empty()) {
      branch(task);
    } else {
      if (automaton_ == Automaton::backtracking) {
        postpone(task, 1);
      }
      if (candidates[0].raise_next_demand()) {
        task.block = builder_.current();
        tasks_.push_back(std::move(task));
      } else {
        candidates[0].leave_with_right_side();
      }
    }
  }

  void fail(ir::BlockId failure) {
    if (failure != ir::no_block) {
      builder_.end(ir::Exit::jump(failure));
      return;
    }
    ir::Operands arguments = ir::variables(builder_.function().parameters());
    const Scope scope{.place = lowering_.place_of_call(builder_.function())};
    arguments.pop_back();
    TermLowering(lowering_, builder_, scope)
        .leave_unrewritten(operation_, arguments, spec::any_sort);
  }

  /// Leaves the candidates from `first` on to a new failure block.
  void postpone(Task& task, std::size_t first) {
    if (first < task.candidates.size()) {
      const auto rest = task.candidates.begin() + std::ptrdiff_t(first);
      Task later{builder_.new_block(builder_.current()),
                 {std::make_move_iterator(rest), std::make_move_iterator(task.candidates.end())},
                 task.failure};
      task.candidates.erase(rest, task.candidates.end());
      task.failure = later.block;
      tasks_.push_back(std::move(later));
      // What the first candidates emit must not look available to the others.
      const ir::BlockId own = builder_.new_block(builder_.current());
      builder_.end(ir::Exit::jump(own));
      builder_.continue_at(own);
    }
  }

  void branch(Task& task) {
    const ir::Operand subject = task.candidates[0].demands()[0].subject;
    std::vector<std::optional<Question>> questions;
    for (const Candidate& candidate : task.candidates) {
      const Demand* demand = candidate.demand_on(subject);
      auto question = demand != nullptr ? std::optional(candidate.question(*demand)) : std::nullopt;
      if (automaton_ == Automaton::backtracking && !questions.empty() &&
          (!question || question->excludes || questions[0]->excludes)) {
        break;
      }
      questions.push_back(std::move(question));
    }
    postpone(task, questions.size());

    std::map<ir::Key, std::size_t> cases;
    std::vector<ir::Key> keys;
    for (const auto& question : questions) {
      for (const ir::Key key : question ? question->keys : std::vector<ir::Key>{}) {
        if (!cases.contains(key) && builder_.may_be(subject, key)) {
          cases[key] = keys.size();
          keys.push_back(key);
        }
      }
    }
    std::vector<Task> branches;
    for (const ir::BlockId block :
         builder_.branch(subject, keys, others(subject, questions[0]->sort, cases))) {
      branches.push_back({block, {}, task.failure});
    }
    for (std::size_t i = 0; i < questions.size(); ++i) {
      if (questions[i] && !questions[i]->excludes) {
        branches[cases.at(questions[i]->keys[0])].candidates.push_back(
            std::move(task.candidates[i]));
        continue;
      }
      for (Task& each : branches) {
        each.candidates.push_back(task.candidates[i]);
      }
      copied_ += branches.size();
    }
    std::move(branches.rbegin(), branches.rend(), std::back_inserter(tasks_));
  }

  [[nodiscard]] ir::Others others(ir::Operand subject, spec::SortId sort,
                                  const std::map<ir::Key, std::size_t>& cases) const {
    const Representation& representation = lowering_.representation();
    const auto& constructors = lowering_.signature().sort(sort).constructors;
    if (representation.is_open(sort) || representation.counter(sort) || constructors.empty()) {
      return {true, representation.has_objects(sort)};
    }
    ir::Others others;
    for (const spec::SymbolId symbol : constructors) {
      const bool boxed = representation.is_boxed(symbol);
      const ir::Key key{boxed,
                        boxed ? representation.header(symbol) : representation.nullary(symbol)};
      bool& kind = boxed ? others.objects : others.immediates;
      kind = kind || (!cases.contains(key) && builder_.may_be(subject, key));
    }
    return others;
  }

  Lowering& lowering_;
  spec::SymbolId operation_;
  Automaton automaton_;
  ir::Builder builder_;
  std::vector<Task> tasks_;
  std::size_t copied_ = 0;
};

} // namespace

void lower_axioms(Lowering& lowering, spec::SymbolId operation, ir::Function& function) {
  if (!Matcher(lowering, operation, function, Automaton::decision_tree).build()) {
    Matcher(lowering, operation, function, Automaton::backtracking).build();
  }
}

} // namespace imi::engine
