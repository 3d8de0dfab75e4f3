#pragma once

#include "engine/compiler/lowering/terms.hpp"

namespace imi::engine {

/// A value that must still be matched with a pattern.
struct Demand {
  ir::Operand subject;
  spec::Term pattern;
  bool holds_place = false; ///< The pattern has the located constructor that gives the place.
};

/// The keys that a branch must have to decide a demand's top.
struct Question {
  std::vector<ir::Key> keys;
  /// For a counter with at least so many successors, the demand is met by any key but these.
  bool excludes = false;
  spec::SortId sort = spec::any_sort;
};

/// An axiom on its way to being chosen: one row of the classic pattern matrix. Its conditions turn
/// into further demands, one at a time, once those before are met.
class Candidate {
public:
  /// The builder's parameters are the call's arguments and its place.
  Candidate(Lowering& lowering, ir::Builder& builder, const spec::Axiom& axiom);

  /// Works off the demands that are decided in the current block; false if one of them fails.
  [[nodiscard]] bool refine();
  /// With no demand open, emits the next equality or condition and demands that it hold. False if
  /// none is left.
  bool raise_next_demand();
  void leave_with_right_side();

  [[nodiscard]] const std::vector<Demand>& demands() const { return demands_; }
  [[nodiscard]] const Demand* demand_on(ir::Operand subject) const;
  [[nodiscard]] Question question(const Demand& demand) const;
  [[nodiscard]] const spec::Axiom& axiom() const { return *axiom_; }

private:
  struct Equality {
    ir::Operand a;
    ir::Operand b;
    spec::SortId sort;
  };

  void demand_arguments(const Demand& parent, const ir::Operands& values,
                        std::vector<Demand>& work);
  [[nodiscard]] bool is_met_at_once(const Demand& demand);
  [[nodiscard]] std::optional<bool> decide(const Demand& demand) const;
  void open(const Demand& demand, std::vector<Demand>& work);
  void demand_test(TermLowering& terms, spec::Term test);
  [[nodiscard]] bool is_constant_pattern(const spec::Term& term) const;

  Lowering* lowering_;
  ir::Builder* builder_;
  const spec::Axiom* axiom_;
  Scope scope_;
  std::vector<Demand> demands_;
  std::vector<Equality> equalities_; ///< Of repeated variables and large literals.
  std::size_t conditions_raised_ = 0;
};

} // namespace imi::engine
