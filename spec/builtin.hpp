#pragma once

#include <cstdint>

namespace imi::spec {

/// The operations that no axiom defines. docs/builtins.md gives their meaning.
enum class Builtin : std::uint8_t {
  none,
  // Integers. NAT and INT share a representation, so one code may stand behind two symbols.
  add,
  subtract,
  subtract_natural, ///< `-` where a NAT is wanted: an error below zero.
  multiply,
  divide,
  remainder,
  floor_divide,
  floor_modulo,
  negate,
  absolute,
  power,
  to_natural,
  less,
  less_equal,
  greater,
  greater_equal,
  // Any sort.
  equal,
  not_equal,
  compare,
  to_string,
  to_source,
  // Control. The rewriters carry these out themselves, since they are lazy or raise.
  conjunction,
  disjunction,
  negation,
  conditional,
  error,
  catch_error,
  caught, ///< The error's text, inside the second argument of the nearest catch_error.
  // Strings.
  concatenate,
  length,
  substring,
  index_of,
  lower_case,
  upper_case,
  character_code,
  character,
  to_identifier,
  to_integer,
  is_integer,
  // Effects.
  write,
  read_word,
  read_line,
  external, ///< Declared in a spec, and supplied by the program that embeds imi.
};

} // namespace imi::spec
