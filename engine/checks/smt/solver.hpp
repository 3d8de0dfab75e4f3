#pragma once

#include "spec/integer.hpp"

#include <chrono>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>

namespace imi::engine::smt {

/// A formula or a number, valid while its Solver lives. Equal expressions have equal handles.
struct Expr {
  void* handle = nullptr;

  bool operator==(const Expr&) const = default;
};

enum class Satisfiability : std::uint8_t { satisfiable, unsatisfiable, unknown };

/// What the required formulas hold. The narrower the theory, the faster the answer.
enum class Theory : std::uint8_t { propositions, arithmetic };

/// Booleans and unbounded integers, decided by Z3. The library is loaded when the first solver is
/// made, so a process that makes none pays nothing. A solver has a Z3 context of its own, which
/// takes some milliseconds to make: keep one for each thread, and clear() it between questions.
class Solver {
public:
  /// Null if Z3 is not installed; `unavailable` then says so to the user.
  static std::unique_ptr<Solver> create();
  static constexpr std::string_view unavailable =
      "Z3 could not be loaded (on Debian, install the package libz3-4)";

  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  [[nodiscard]] Expr truth(bool value) const { return value ? true_ : false_; }
  Expr number(const spec::Integer& value);
  Expr fresh_boolean();
  Expr fresh_integer();

  /// These fold constant operands, so `== truth(...)` recognises a formula that became trivial.
  Expr negation(Expr a);
  Expr all(std::span<const Expr> formulas);
  Expr any(std::span<const Expr> formulas);
  Expr all(std::initializer_list<Expr> formulas) { return all(std::span(formulas)); }
  Expr any(std::initializer_list<Expr> formulas) { return any(std::span(formulas)); }
  Expr implies(Expr a, Expr b) { return any({negation(a), b}); }
  /// Both take two formulas or two numbers.
  Expr choice(Expr condition, Expr then, Expr otherwise);
  Expr equal(Expr a, Expr b);

  Expr less(Expr a, Expr b);
  Expr less_equal(Expr a, Expr b);
  Expr add(Expr a, Expr b);
  Expr subtract(Expr a, Expr b);
  Expr multiply(Expr a, Expr b);
  /// Euclidean, as in SMT-LIB: the remainder is never negative. By zero, either is any number.
  Expr divide(Expr a, Expr b);
  Expr modulo(Expr a, Expr b);

  void require(Expr formula);
  /// Forgets what was required. Expressions stay valid.
  void clear(Theory theory = Theory::arithmetic);
  /// Gives `unknown` at the deadline, or soon after `cancelled`, which another thread calls, holds.
  Satisfiability check(std::chrono::steady_clock::time_point deadline,
                       const std::function<bool()>& cancelled = nullptr);

  /// In the model of the last check, which must have been satisfiable.
  bool holds(Expr formula);
  spec::Integer value(Expr number);

private:
  struct State;
  explicit Solver(std::unique_ptr<State> state);
  Expr connect(std::span<const Expr> formulas, bool conjunction);

  std::unique_ptr<State> state_;
  Expr true_;
  Expr false_;
  Expr zero_;
};

} // namespace imi::engine::smt
