#pragma once

#include "spec/axiom.hpp"
#include "spec/notation/scope.hpp"

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace imi::spec::notation {

/// The variables of the one axiom, law or term that is being checked.
class AxiomVariables {
public:
  enum class Use : std::uint8_t {
    axiom,  ///< A pattern must bind a variable before a term uses it.
    law,    ///< A variable that no pattern binds stands for every value.
    ground, ///< There are none.
  };

  struct Slot {
    std::string name;
    SortId sort = any_sort; ///< Stays so for a variable without a sort, until it is bound.
    SortId declared_sort = sort;
    bool is_bound = false;
    bool is_lazy = false;
    bool is_generated = false;
    bool is_hole = false;
  };

  AxiomVariables(const Scope& scope, Use use) : scope_(scope), use_(use) {}

  [[nodiscard]] Use use() const { return use_; }
  /// Nothing if the name is not a variable's. Each `_` is a new one.
  std::optional<VariableId> find(const std::string& name);
  /// A bound variable, whether or not it is declared.
  VariableId introduce(const std::string& name, SortId sort);
  /// A bound variable that no name leads to.
  VariableId generate(std::string name, SortId sort);
  Slot& operator[](VariableId id) { return slots_[id]; }

  /// Numbers the variables in order of occurrence, leaves out those that do not occur, and gives
  /// the generated ones names of their own.
  void finish(Axiom& axiom) const;

private:
  VariableId add(Slot slot);

  const Scope& scope_;
  Use use_;
  std::vector<Slot> slots_;
  std::unordered_map<std::string, VariableId> by_name_;
};

} // namespace imi::spec::notation
