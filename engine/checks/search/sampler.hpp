#pragma once

#include "engine/checks/search/search.hpp"

#include <random>
#include <set>

namespace imi::engine::checks {

/// Draws instances at random. Most random programs and states end in an error at once, so it also
/// varies the earlier instances that gave a value, keeping one for each length of run.
class Sampler {
public:
  Sampler(const spec::Signature& signature, TermSpace& space, const std::vector<Goal>& goals,
          std::uint64_t seed)
      : signature_(signature), space_(space), goals_(goals), random_(seed), pools_(goals.size()) {}

  /// A new instance whose unknowns have at least `size` in all, or a variant of a kept one. Nothing
  /// if the size that was drawn has none.
  std::optional<Instance> draw(std::size_t goal, std::size_t size);
  /// Whether an instance that gave a value with this much work is one to keep.
  [[nodiscard]] bool wants(std::size_t goal, std::size_t work) const {
    return !pools_[goal].works.contains(work);
  }
  void keep(Instance instance, std::size_t work);

private:
  struct Pool {
    std::vector<Instance> instances;
    std::set<std::size_t> works;
  };

  std::size_t below(std::size_t bound) { return random_() % bound; }
  std::optional<std::vector<spec::Term>> draw_tuple(TermSpace::TupleId tuple, std::size_t size);
  std::optional<Instance> vary(Instance instance);

  const spec::Signature& signature_;
  TermSpace& space_;
  const std::vector<Goal>& goals_;
  std::mt19937_64 random_;
  std::vector<Pool> pools_;
};

} // namespace imi::engine::checks
