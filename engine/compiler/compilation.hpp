#pragma once

#include "engine/compiler/ir.hpp"
#include "engine/compiler/lowering/lower.hpp"
#include "engine/runtime/constant_pool.hpp"
#include "engine/runtime/representation.hpp"

namespace imi::engine {

/// A spec's axioms as a program, with the data that the program refers to.
struct Compilation {
  /// Only lowers. With an `entry`, the program computes that term and exports nothing else.
  Compilation(const spec::Spec& spec, Staying staying, Counting counting,
              const spec::Term& entry = {});
  Compilation(const Compilation&) = delete;
  Compilation& operator=(const Compilation&) = delete;

  [[nodiscard]] const spec::Signature& signature() const { return representation.signature(); }

  Representation representation;
  ConstantPool pool;
  ir::Program program;
};

/// The passes that leave every function without loops and with all its parameters, as the
/// specialiser needs them.
void simplify(Compilation& compilation);
/// The passes that come last before a back end.
void prepare_for_back_end(Compilation& compilation);

} // namespace imi::engine
