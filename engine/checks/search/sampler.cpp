#include "engine/checks/search/sampler.hpp"

#include <algorithm>

namespace imi::engine::checks {

namespace {

/// New instances are up to this much larger than the listed ones.
constexpr std::size_t random_size_range = 16;
constexpr std::size_t max_graft_size = 12;
constexpr std::size_t max_varied_size = 80;

} // namespace

std::optional<Instance> Sampler::draw(std::size_t goal, std::size_t size) {
  const std::vector<Instance>& kept = pools_[goal].instances;
  if (!kept.empty() && !goals_[goal].unknowns.empty() && below(3) > 0) {
    return vary(kept[below(kept.size())]);
  }
  auto terms = draw_tuple(space_.add_tuple(goals_[goal].unknowns), size + below(random_size_range));
  return terms ? std::optional(Instance{goal, goals_[goal].assign(std::move(*terms))})
               : std::nullopt;
}

void Sampler::keep(Instance instance, std::size_t work) {
  Pool& pool = pools_[instance.goal];
  pool.works.insert(work);
  pool.instances.push_back(std::move(instance));
}

std::optional<std::vector<spec::Term>> Sampler::draw_tuple(TermSpace::TupleId tuple,
                                                           std::size_t size) {
  const spec::Integer count = space_.count(tuple, size);
  if (count == 0) {
    return std::nullopt;
  }
  std::vector<std::uint64_t> words(count.bit_length() / 64 + 2);
  std::generate(words.begin(), words.end(), std::ref(random_));
  return space_.at(tuple, size, spec::Integer::from_limbs(1, words) % count);
}

/// Replaces one subterm by a small random one.
std::optional<Instance> Sampler::vary(Instance instance) {
  const std::vector<Unknown>& unknowns = goals_[instance.goal].unknowns;
  const Unknown& unknown = unknowns[below(unknowns.size())];
  spec::Term& value = instance.values[unknown.variable];
  const std::vector<spec::Position> positions = spec::function_positions(value);
  const spec::Position& position = positions[below(positions.size())];
  const spec::Parameter parameter =
      position.empty() ? unknown.parameter : parameter_at(signature_, value, position);
  const auto graft = draw_tuple(space_.add_tuple({{0, parameter}}), 1 + below(max_graft_size));
  if (!graft) {
    return std::nullopt;
  }
  const spec::Term original =
      std::exchange(value, spec::replace_at(value, position, graft->front()));
  return value != original && value.size() <= max_varied_size ? std::optional(std::move(instance))
                                                              : std::nullopt;
}

} // namespace imi::engine::checks
