#pragma once

#include "engine/compiler/compilation.hpp"

#include <string>
#include <unordered_map>

namespace imi::engine {

/// What the functions of one C file share.
struct CUnit {
  const Compilation& compilation;
  std::string constants{}; ///< Definitions of the pool's objects that are in use.
  std::unordered_map<Word, std::size_t> constant_numbers{};
  /// The length of the array for a primitive's operands, and for the arguments and results that get
  /// no register: a C compiler makes a tail call a jump only if none goes on the stack.
  std::size_t passing_words = 1;
  std::size_t largest_frame_words = 0;

  std::string constant(Word word);
};

std::string c_prototype(const ir::Program& program, ir::FunctionId id);
std::string c_definition(CUnit& unit, ir::FunctionId id);

} // namespace imi::engine
