#pragma once

#include "spec/notation/declarations.hpp"
#include "spec/spec.hpp"

#include <span>

namespace imi::spec::notation {

/// The `run` item that is in force.
struct EntryPoint {
  ModuleId module = 0;
  const Run* run = nullptr; ///< Null if there is none, or after an error.
};

/// Sets the grammar's start symbol, and declares the operation that `run` defines, whose result
/// sort is still open. No module sees that operation.
EntryPoint declare_entry_point(Spec& spec, Declarations& declarations,
                               std::span<const ModuleId> modules);

} // namespace imi::spec::notation
