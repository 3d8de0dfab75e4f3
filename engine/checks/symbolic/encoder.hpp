#pragma once

#include "engine/checks/budget.hpp"
#include "engine/checks/smt/solver.hpp"
#include "engine/checks/subject.hpp"

#include <map>
#include <memory>
#include <span>
#include <tuple>
#include <unordered_map>
#include <vector>

namespace imi::engine::checks {

/// What the variables, and the calls in conditions, are taken to give.
enum class Range : std::uint8_t { values, normal_forms };

/// Turns conditions into formulas for Z3, so that every real evaluation is a model.
///
/// Each normal form is an integer: a number itself, a constant its symbol's number, and any other a
/// number of its own. Arithmetic, comparison and control mean what they do in the engine. A
/// constructor is a function with a tag and selectors, and any other symbol an unknown function.
class Encoder {
public:
  struct Value {
    smt::Expr number;
    smt::Expr raises; ///< If so, the number means nothing.
    spec::SortId sort = spec::any_sort;
    smt::Expr suspended{}; ///< For a variable bound at a lazy position, which term it is.
  };
  struct Firing {
    smt::Expr holds;
    smt::Expr raises; ///< The first condition that does not hold ends in an error.
  };

  Encoder(const Subject& subject, Range range) : subject_(subject), range_(range) {}

  /// Starts a question about the instances of an open call. False without Z3.
  bool start(const spec::Term& call);
  smt::Solver& solver() { return *solver_; }

  // The terms given to these share their variables with the call. Patterns bind new ones.
  Value evaluate(const spec::Term& term);
  Firing conditions(std::span<const spec::Condition> conditions);
  /// Whether the arguments of a left side match those of the call.
  smt::Expr matches_call(const spec::Term& left);

  smt::Satisfiability check(smt::Expr formula, const Budget& budget);
  /// After a satisfiable check: the call, with the literals that the model gives its variables.
  spec::Term model_call();

private:
  enum class Role : std::uint8_t { result, raises, tag, selector, quotation, quoted_value };
  using FunctionKey = std::tuple<Role, std::uint32_t, std::size_t>;
  struct Application {
    std::vector<smt::Expr> arguments;
    smt::Expr result;
  };

  smt::Expr is(smt::Expr number, std::int64_t constant);
  smt::Expr apply(const FunctionKey& function, const std::vector<smt::Expr>& arguments);
  smt::Expr tag_of(smt::Expr number, spec::SortId sort);
  smt::Expr of_sort(smt::Expr number, spec::SortId sort);
  Value any_value(spec::SortId sort, smt::Expr raises);
  Value any_suspension(spec::SortId sort, smt::Expr suspended);
  Value& binding(spec::VariableId variable);
  Value leaf(const spec::Term& term);
  smt::Expr quotation(const spec::Term& term);
  Value uninterpreted(const spec::Term& term, std::span<const Value> arguments);
  smt::Expr matches(const spec::Term& pattern, const Value& value);

  // In builtin_encoding.cpp.
  Value application(const spec::Term& term, std::span<const Value> arguments);
  Value branch(const Value& test, const Value& then, const Value& otherwise);
  smt::Expr ordering(const Value& a, const Value& b);

  const Subject& subject_;
  Range range_;
  std::unique_ptr<smt::Solver> solver_;
  spec::Term call_;
  std::vector<Value> bindings_;
  std::map<FunctionKey, std::vector<Application>> applications_;
  std::unordered_map<spec::Term, std::int64_t, spec::TermHash> texts_;
};

} // namespace imi::engine::checks
