#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace imi::testing {

struct RandomSystem {
  std::string spec;
  std::vector<std::string> terms;
};

/// A well-sorted spec that uses every feature of the axioms, with ground terms to reduce. Its
/// axioms may overlap, leave cases out, raise errors and, now and then, run for ever.
RandomSystem random_system(std::uint32_t seed);

} // namespace imi::testing
