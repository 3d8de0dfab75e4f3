#pragma once

#include "engine/compiler/builder.hpp"
#include "engine/compiler/lowering/lower.hpp"

#include <span>
#include <unordered_map>

namespace imi::engine {

/// What a term's variables stand for.
struct Scope {
  struct Binding {
    ir::Operand value;
    bool is_lazy = false; ///< The value may be a suspension.
  };
  std::span<const spec::Variable> variables{};
  std::vector<std::optional<Binding>> bindings{};
  ir::Operand place = ir::Operand::constant(no_place);
  std::optional<ir::Operand> caught{};
  /// In the term given to the rewriter, a located node remembers its own span.
  bool places_from_spans = false;
};

/// Emits the code that normalises a term. The builder computes a repeated pure subterm once.
class TermLowering {
public:
  TermLowering(Lowering& lowering, ir::Builder& builder, Scope scope)
      : lowering_(lowering), builder_(builder), scope_(std::move(scope)) {}

  ir::Operand value(const spec::Term& term);
  /// Ends the function with the term's normal form, by tail calls where it can.
  void leave_with(const spec::Term& term);
  ir::Operand equal(ir::Operand a, ir::Operand b, spec::SortId sort);
  /// Ends the function for a call that nothing rewrites: it stays as data, or halts the run.
  void leave_unrewritten(spec::SymbolId symbol, ir::Operands arguments, spec::SortId sort);
  /// The sort of the arguments of a built-in operation that takes any.
  [[nodiscard]] spec::SortId any_sort_in(const spec::Term& call) const;

private:
  /// The ends of the ways through a conditional; null where each way leaves the function instead.
  using Ways = std::vector<std::pair<ir::BlockId, ir::Operand>>;

  [[nodiscard]] spec::Builtin builtin_of(const spec::Term& term) const;
  [[nodiscard]] bool is_control(const spec::Term& term) const;
  ir::Operand leaf(const spec::Term& term);
  ir::Operand apply(const spec::Term& term, ir::Operands arguments);
  ir::Operand construct(spec::SymbolId symbol, ir::Operands arguments, ir::Operand place);
  ir::Operand builtin(const spec::Term& term, ir::Operands arguments);
  ir::Operand primitive(spec::SymbolId symbol, ir::Operands arguments, spec::SortId sort);
  ir::Operand call(ir::FunctionId callee, ir::Operands arguments);
  ir::Operand suspend(const spec::Term& term);

  ir::Operand joined(const spec::Term& control);
  void follow(const spec::Term& term, Ways* ways);
  void finish(ir::Operand result, Ways* ways);
  void choose(const spec::Term& term, Ways* ways);
  void catch_errors(const spec::Term& term, Ways* ways);
  void unrewritten(spec::SymbolId symbol, ir::Operands arguments, spec::SortId sort, Ways* ways);

  Lowering& lowering_;
  ir::Builder& builder_;
  Scope scope_;
  /// The builder numbers instructions, not branches or new functions, so those are shared here.
  std::unordered_map<spec::Term, std::pair<ir::BlockId, ir::Operand>, spec::TermHash> joined_;
  std::unordered_map<spec::Term, Word, spec::TermHash> suspension_headers_;
};

} // namespace imi::engine
