#include "engine/checks/search/search.hpp"

#include "engine/checks/search/sampler.hpp"
#include "engine/checks/search/shrink.hpp"
#include "engine/checks/wording.hpp"

#include <algorithm>
#include <deque>
#include <future>

namespace imi::engine::checks {

using spec::Integer;

namespace {

constexpr std::size_t min_batch = 16;
constexpr std::size_t max_batch = 8'192;
/// Small, so that the sampler soon learns from the results.
constexpr std::size_t max_random_batch = 256;
/// Fewer trials are not worth a thread.
constexpr std::size_t trials_for_a_thread = 32;
constexpr std::size_t work_of_making_an_instance = 10;
constexpr std::size_t max_random_draws = 40'000;

/// A listed instance is built from its number by the thread that tries it.
struct Ticket {
  std::size_t goal = 0;
  std::size_t size = 0; ///< Of the unknowns alone.
  Integer index{};
  std::optional<Instance> drawn{};
};

struct TrialRecord {
  std::optional<Trial> trial; ///< None if it was not made.
  std::size_t work = 0;
  bool gave_normal_form = false;
};

/// Trials are made in batches, whose bounds depend only on earlier batches. Threads share out a
/// batch, and its results are read in order.
class Searcher {
public:
  Searcher(const Subject& subject, const Search& search, const Budget& budget)
      : subject_(subject), search_(search), budget_(budget), space_(subject.spec, search.alphabet),
        sampler_(subject.signature, space_, search.goals,
                 budget.seed * budget.shard.count + budget.shard.index) {
    for (const Goal& goal : search.goals) {
      goals_.push_back({space_.add_tuple(goal.unknowns)});
    }
    result_.shard = budget.shard;
  }

  SearchResult run() && {
    list_by_size();
    if (!is_over() && !result_.is_exhaustive && !goals_.empty()) {
      draw_at_random();
    }
    return std::move(result_);
  }

private:
  struct GoalState {
    TermSpace::TupleId tuple = 0;
    std::size_t next_size = 0; ///< Of the unknowns; all smaller instances were tried.
    std::size_t trials = 0;
    std::size_t work = 0;
    bool is_listed = true;
    bool is_finished = false;
  };

  [[nodiscard]] bool is_over() const { return result_.failure || result_.ran_out_of_time; }

  void list_by_size() {
    std::size_t smallest_fixed = search_.goals.empty() ? 0 : search_.goals.front().fixed_size;
    std::size_t largest_fixed = 0;
    for (const Goal& goal : search_.goals) {
      smallest_fixed = std::min(smallest_fixed, goal.fixed_size);
      largest_fixed = std::max(largest_fixed, goal.fixed_size);
    }
    const std::size_t last = budget_.size ? std::min(*budget_.size, max_search_size)
                                          : largest_fixed + default_search_size;
    bool is_complete = true;
    for (std::size_t size = smallest_fixed; size <= last && !is_over() && any_is_listed(); ++size) {
      for (std::size_t goal = 0; goal < goals_.size() && !is_over(); ++goal) {
        if (goals_[goal].is_listed && size >= search_.goals[goal].fixed_size) {
          list_next_size(goal);
        }
        is_complete = is_complete && (goals_[goal].is_listed || goals_[goal].is_finished);
      }
      result_.complete_size = is_complete && !is_over() ? size : result_.complete_size;
    }
    result_.is_exhaustive = !is_over() && budget_.shard.count == 1 &&
                            std::all_of(goals_.begin(), goals_.end(),
                                        [](const GoalState& goal) { return goal.is_finished; });
  }

  [[nodiscard]] bool any_is_listed() const {
    return std::any_of(goals_.begin(), goals_.end(),
                       [](const GoalState& goal) { return goal.is_listed; });
  }

  /// Unless a size was asked for, a goal's listing ends before it would take more than its share.
  [[nodiscard]] bool can_afford(const GoalState& goal, const Integer& trials) const {
    constexpr std::size_t least_share = 2'000;
    if (budget_.size) {
      return true;
    }
    const std::size_t share = std::max(search_.work / 3 / goals_.size(), least_share);
    const auto average = static_cast<std::int64_t>(goal.work / (goal.trials + 1) + 1);
    return goal.next_size <= default_search_size && goal.work <= share &&
           trials * average <= static_cast<std::int64_t>(share - goal.work);
  }

  void list_next_size(std::size_t index) {
    GoalState& goal = goals_[index];
    const Integer count = space_.count(goal.tuple, goal.next_size);
    const auto stride = static_cast<std::int64_t>(budget_.shard.count);
    Integer next = static_cast<std::int64_t>((budget_.shard.index + index + goal.next_size) %
                                             budget_.shard.count);
    while (next < count && !is_over()) {
      if (!can_afford(goal, (count - next) / stride)) {
        goal.is_listed = false;
        return;
      }
      std::vector<Ticket> batch;
      for (; next < count && batch.size() < batch_size(goal.trials); next = next + stride) {
        batch.push_back({index, goal.next_size, next});
      }
      result_.listed += run_batch(batch);
    }
    goal.is_finished = space_.largest_size(goal.tuple) == goal.next_size;
    ++goal.next_size;
    goal.is_listed = !goal.is_finished && can_afford(goal, 0);
    result_.ran_out_of_time = result_.ran_out_of_time || (!result_.failure && budget_.exhausted());
  }

  static std::size_t batch_size(std::size_t trials) {
    return std::clamp(trials / 4, min_batch, max_batch);
  }

  void draw_at_random() {
    const std::size_t limit = work_ + search_.work * 2 / 3;
    for (std::size_t draws = 0; draws < max_random_draws && work_ < limit && !is_over();) {
      std::vector<Ticket> batch;
      for (std::size_t left = std::min(batch_size(draws), max_random_batch); left > 0; --left) {
        const std::size_t index = draws++ % goals_.size();
        if (auto instance = sampler_.draw(index, goals_[index].next_size)) {
          batch.push_back({.goal = index, .drawn = std::move(instance)});
        }
      }
      result_.drawn += run_batch(batch);
    }
    if (result_.failure) {
      const Instance found = *result_.failure;
      result_.failure =
          shrink(subject_.signature, space_, search_.goals[found.goal], found, [&](const auto& i) {
            return !budget_.exhausted() && search_.test(i, evaluators_.front()) == Trial::failed;
          });
    }
  }

  [[nodiscard]] Instance instance_of(const Ticket& ticket) const {
    if (ticket.drawn) {
      return *ticket.drawn;
    }
    return {ticket.goal, search_.goals[ticket.goal].assign(
                             space_.at(goals_[ticket.goal].tuple, ticket.size, ticket.index))};
  }

  std::vector<TrialRecord> make_trials(const std::vector<Ticket>& batch) {
    std::vector<TrialRecord> records(batch.size());
    std::atomic<std::size_t> next = 0;
    const auto work = [&](Evaluator& evaluator) {
      for (std::size_t i = next++; i < batch.size() && !budget_.exhausted(); i = next++) {
        records[i].trial = search_.test(instance_of(batch[i]), evaluator);
        records[i].gave_normal_form = evaluator.last_run_gave_normal_form();
        records[i].work = evaluator.take_work() + work_of_making_an_instance;
        if (records[i].trial == Trial::failed) {
          next = batch.size();
        }
      }
    };
    const std::size_t threads =
        std::max<std::size_t>(1, std::min(budget_.jobs, batch.size() / trials_for_a_thread));
    while (evaluators_.size() < threads) {
      evaluators_.emplace_back(subject_, budget_, search_.max_steps);
    }
    std::vector<std::future<void>> helpers;
    for (std::size_t thread = 1; thread < threads; ++thread) {
      helpers.push_back(std::async(work, std::ref(evaluators_[thread])));
    }
    work(evaluators_.front());
    for (std::future<void>& helper : helpers) {
      helper.get();
    }
    return records;
  }

  /// Gives the number of trials that count.
  std::size_t run_batch(const std::vector<Ticket>& batch) {
    const std::vector<TrialRecord> records = make_trials(batch);
    std::size_t made = 0;
    for (; made < batch.size() && !is_over(); ++made) {
      const auto& [trial, work, gave_normal_form] = records[made];
      if (!trial) {
        result_.ran_out_of_time = true;
        break;
      }
      GoalState& goal = goals_[batch[made].goal];
      ++goal.trials;
      goal.work += work;
      work_ += work;
      result_.passed += trial == Trial::passed ? 1U : 0U;
      result_.undecided += trial == Trial::undecided ? 1U : 0U;
      if (trial == Trial::failed) {
        result_.failure = instance_of(batch[made]);
      } else if (trial == Trial::passed && gave_normal_form &&
                 sampler_.wants(batch[made].goal, work)) {
        sampler_.keep(instance_of(batch[made]), work);
      }
    }
    if (budget_.progress) {
      budget_.progress(search_.title + ": " +
                       counted(result_.listed + result_.drawn + made, "term") + ", size " +
                       std::to_string(result_.complete_size + 1));
    }
    return made;
  }

  const Subject& subject_;
  const Search& search_;
  const Budget& budget_;
  TermSpace space_;
  Sampler sampler_;
  std::vector<GoalState> goals_;
  std::deque<Evaluator> evaluators_;
  std::size_t work_ = 0;
  SearchResult result_;
};

} // namespace

std::string SearchResult::extent(std::string_view noun) const {
  std::string text = counted(listed, noun);
  text += is_exhaustive ? " (all that there are)"
                        : " (all up to size " + std::to_string(complete_size) + ")";
  if (drawn > 0) {
    text += " and " + counted(drawn, "random one");
  }
  if (shard.count > 1) {
    text += ", in shard " + std::to_string(shard.index + 1) + "/" + std::to_string(shard.count);
  }
  if (undecided > 0) {
    text += "; " + grouped(undecided) + " undecided";
  }
  return ran_out_of_time ? text + "; the time ran out" : text;
}

SearchResult run_search(const Subject& subject, const Search& search, const Budget& budget) {
  return Searcher(subject, search, budget).run();
}

} // namespace imi::engine::checks
