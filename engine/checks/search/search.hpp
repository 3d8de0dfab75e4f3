#pragma once

#include "engine/checks/evaluator.hpp"
#include "engine/checks/search/term_space.hpp"
#include "spec/substitution.hpp"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace imi::engine::checks {

/// Without Budget::size, no larger terms are listed.
inline constexpr std::size_t default_search_size = 48;
inline constexpr std::size_t max_search_size = 1'000;
/// What a search without Budget::size spends; see Evaluator::take_work.
inline constexpr std::size_t default_search_work = 1'000'000;

struct Instance {
  std::size_t goal = 0;
  spec::Substitution values;
};

enum class Trial : std::uint8_t { passed, failed, undecided, inapplicable };

/// Threads call it at once, each with an evaluator of its own.
using Test = std::function<Trial(const Instance&, Evaluator&)>;

struct Search {
  std::string title; ///< For the progress line.
  std::vector<Goal> goals;
  Test test;
  Alphabet alphabet = Alphabet::constructors;
  std::size_t work = default_search_work;
  std::uint64_t max_steps = max_steps_of_a_run;
};

struct SearchResult {
  std::optional<Instance> failure;
  std::size_t listed = 0;
  std::size_t drawn = 0;
  std::size_t complete_size = 0; ///< Every instance up to this size was listed.
  std::size_t passed = 0;
  std::size_t undecided = 0;
  bool is_exhaustive = false; ///< There are no other instances.
  bool ran_out_of_time = false;
  Shard shard{};

  /// `48,213 terms, all those up to size 7 among them; 12 undecided`
  [[nodiscard]] std::string extent(std::string_view noun) const;
};

/// Tests the instances of the goals in order of size, and then random ones, until one fails.
/// That one is a smallest, or else shrunk. The result depends on the seed, but not on the jobs.
SearchResult run_search(const Subject& subject, const Search& search, const Budget& budget);

} // namespace imi::engine::checks
