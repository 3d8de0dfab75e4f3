#pragma once

#include <cstdint>
#include <string>

namespace imi::testing {

/// Programs that end, though some in an error. The PL/0 ones have nested and recursive procedures,
/// parameters, shadowing, loops, input and output.
std::string random_pl0_program(std::uint32_t seed);
std::string random_petit_program(std::uint32_t seed);

} // namespace imi::testing
