#pragma once

#include "engine/compiler/compilation.hpp"
#include "engine/native/location.hpp"
#include "engine/runtime/region.hpp"

#include <vector>

namespace imi::engine {

/// What a return address stands for. The run time learns from it what the code wants, where the
/// operands are, and which registers and slots the collector must forward; so the code does no
/// more to ask for service than a call.
struct Site {
  enum class Kind : std::uint8_t {
    entry, ///< The bottom of the stack.
    call,
    poll,
    allocate,
    primitive,
    stuck,
    step_limit,
    counter_overflow,
  };
  Kind kind = Kind::call;
  std::optional<spec::SymbolId> operation{};
  std::size_t frame_words = 0;
  LocationSet live{};
  Word subject = 0; ///< The words to allocate, or the symbol.
  spec::SortId sort = spec::any_sort;
  std::vector<Location> operands{};
};

/// A program as machine code.
struct Code {
  Region memory;
  std::size_t enter_offset = 0;
  std::vector<std::size_t> function_offsets;
  std::vector<Site> sites;
  std::vector<std::uint32_t> site_at_offset;
  std::size_t register_count = 0;
  std::size_t overflow_words = 0;
  std::size_t largest_frame_words = 0;

  [[nodiscard]] Word address(std::size_t offset) const {
    return reinterpret_cast<Word>(memory.begin()) + offset;
  }
  [[nodiscard]] const Site& site_at(Word return_address) const {
    return sites[site_at_offset[return_address - address(0)]];
  }
};

/// Requires prepare_for_back_end, and a processor that has a target.
Code generate_code(const Compilation& compilation);

} // namespace imi::engine
