#pragma once

#include "engine/compiler/ir.hpp"
#include "engine/runtime/constant_pool.hpp"
#include "engine/runtime/representation.hpp"

#include <unordered_map>

namespace imi::engine {

enum class Counting : std::uint8_t { off, on };

/// Translates a spec's axioms to a program: one exported function for each operation.
class Lowering {
public:
  Lowering(Representation& representation, ConstantPool& pool, Counting counting)
      : representation_(representation), pool_(pool), counting_(counting) {}

  /// `entry`, if not null, is a ground term that becomes Program::entry.
  ir::Program lower(const spec::Term& entry) &&;

  // What the parts of the translation share.
  [[nodiscard]] Representation& representation() const { return representation_; }
  [[nodiscard]] const spec::Signature& signature() const { return representation_.signature(); }
  [[nodiscard]] ConstantPool& pool() const { return pool_; }
  [[nodiscard]] ir::Program& program() { return program_; }
  [[nodiscard]] Counting counting() const { return counting_; }
  /// The function's last parameter or, in a spec without places, a constant that leaves it unused.
  [[nodiscard]] ir::Operand place_of_call(const ir::Function& function) const {
    return representation_.has_places() ? ir::Operand::variable(function.parameters().back())
                                        : ir::Operand::constant(no_place);
  }
  /// Whether evaluating the term may read or write, apart from its lazy variables.
  [[nodiscard]] bool has_effects(const spec::Term& term) const;
  /// The function that compares two terms of a sort; none if the run time must do it.
  std::optional<ir::FunctionId> equality_function(spec::SortId sort);

private:
  [[nodiscard]] bool has_lazy_effects(const spec::Term& term) const;
  [[nodiscard]] ir::Function lower_equality(spec::SortId sort);

  Representation& representation_;
  ConstantPool& pool_;
  Counting counting_;
  ir::Program program_;
  std::unordered_map<spec::SortId, ir::FunctionId> equalities_;
  std::vector<spec::SortId> equalities_to_lower_;
};

} // namespace imi::engine
