#include "engine/checks/smt/solver.hpp"

#include "engine/checks/smt/z3_library.hpp"

#include <array>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace imi::engine::smt {
namespace {

/// Z3's general solver is the faster one, but it heeds no interruption while it takes a formula in,
/// which past this many operands can last seconds.
constexpr std::size_t max_operands_for_general_solver = 100'000;

Z3_ast ast(Expr expr) {
  return static_cast<Z3_ast>(expr.handle);
}

/// Calls `poll` every few milliseconds, on a thread of its own, while it lives.
class Watchdog {
public:
  explicit Watchdog(std::function<void()> poll)
      : thread_([this, poll = std::move(poll)] {
          std::unique_lock lock(mutex_);
          while (!wake_.wait_for(lock, std::chrono::milliseconds(5), [this] { return done_; })) {
            poll();
          }
        }) {}
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog() {
    {
      const std::lock_guard lock(mutex_);
      done_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }

private:
  std::mutex mutex_;
  std::condition_variable wake_;
  bool done_ = false;
  std::thread thread_;
};

} // namespace

struct Solver::State {
  explicit State(const Z3Library& library) : z3(library) {
    Z3_config config = z3.mk_config();
    context = z3.mk_context(config);
    z3.del_config(config);
    // Z3's own handler ends the process. Without one, a failed check answers `unknown`.
    z3.set_error_handler(context, nullptr);
    booleans = z3.mk_bool_sort(context);
    integers = z3.mk_int_sort(context);
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    release_solver();
    z3.del_context(context);
  }

  void release_model() {
    if (model != nullptr) {
      z3.model_dec_ref(context, std::exchange(model, nullptr));
    }
  }

  void release_solver() {
    release_model();
    asserted_count = 0;
    if (solver != nullptr) {
      z3.solver_dec_ref(context, std::exchange(solver, nullptr));
    }
  }

  void make_solver() {
    const bool is_propositional = theory == Theory::propositions;
    const bool wants_sat = is_propositional && operand_count > max_operands_for_general_solver;
    // The simple solver skips Z3's default preprocessing, which takes longer than most questions.
    solver = wants_sat ? z3.mk_solver_for_logic(context, z3.mk_string_symbol(context, "QF_FD"))
                       : z3.mk_simple_solver(context);
    z3.solver_inc_ref(context, solver);
    if (is_propositional && !wants_sat) {
      // Tracking which atoms matter pays only when a theory has to judge them.
      Z3_params params = z3.mk_params(context);
      z3.params_inc_ref(context, params);
      z3.params_set_uint(context, params, z3.mk_string_symbol(context, "relevancy"), 0);
      z3.solver_set_params(context, solver, params);
      z3.params_dec_ref(context, params);
    }
  }

  void assert_pending() {
    if (solver == nullptr) {
      make_solver();
    }
    while (asserted_count < required.size()) {
      z3.solver_assert(context, solver, required[asserted_count++]);
    }
  }

  [[nodiscard]] Z3_ast evaluate(Expr expr) const {
    Z3_ast result = nullptr;
    z3.model_eval(context, model, ast(expr), true, &result);
    return result;
  }

  [[nodiscard]] Expr binary(decltype(&Z3_mk_add) make, Expr a, Expr b) const {
    const std::array operands{ast(a), ast(b)};
    return {make(context, 2, operands.data())};
  }

  const Z3Library& z3;
  Z3_context context = nullptr;
  Z3_sort booleans = nullptr;
  Z3_sort integers = nullptr;
  Theory theory = Theory::arithmetic;
  std::size_t operand_count = 0; ///< Of the connectives made for the question at hand.
  std::vector<Z3_ast> required;
  std::size_t asserted_count = 0; ///< How many of those the solver has been given.
  Z3_solver solver = nullptr;     ///< Made by the first check, which knows the question's size.
  Z3_model model = nullptr;
};

std::unique_ptr<Solver> Solver::create() {
  const Z3Library* library = z3_library();
  if (library == nullptr) {
    return nullptr;
  }
  return std::unique_ptr<Solver>(new Solver(std::make_unique<State>(*library)));
}

Solver::Solver(std::unique_ptr<State> state)
    : state_(std::move(state)), true_{state_->z3.mk_true(state_->context)},
      false_{state_->z3.mk_false(state_->context)}, zero_(number(0)) {}

Solver::~Solver() = default;

Expr Solver::number(const spec::Integer& value) {
  const State& s = *state_;
  return {value.is_small() ? s.z3.mk_int64(s.context, value.small(), s.integers)
                           : s.z3.mk_numeral(s.context, value.to_string().c_str(), s.integers)};
}

Expr Solver::fresh_boolean() {
  return {state_->z3.mk_fresh_const(state_->context, "b", state_->booleans)};
}

Expr Solver::fresh_integer() {
  return {state_->z3.mk_fresh_const(state_->context, "n", state_->integers)};
}

Expr Solver::negation(Expr a) {
  if (a == true_ || a == false_) {
    return truth(a == false_);
  }
  return {state_->z3.mk_not(state_->context, ast(a))};
}

Expr Solver::connect(std::span<const Expr> formulas, bool conjunction) {
  const Expr neutral = truth(conjunction);
  const Expr absorbing = truth(!conjunction);
  std::vector<Z3_ast> operands;
  for (const Expr formula : formulas) {
    if (formula == absorbing) {
      return absorbing;
    }
    if (formula != neutral && (operands.empty() || operands.back() != ast(formula))) {
      operands.push_back(ast(formula));
    }
  }
  if (operands.size() <= 1) {
    return operands.empty() ? neutral : Expr{operands.front()};
  }
  state_->operand_count += operands.size();
  const auto make = conjunction ? state_->z3.mk_and : state_->z3.mk_or;
  return {make(state_->context, static_cast<unsigned>(operands.size()), operands.data())};
}

Expr Solver::all(std::span<const Expr> formulas) {
  return connect(formulas, true);
}

Expr Solver::any(std::span<const Expr> formulas) {
  return connect(formulas, false);
}

Expr Solver::choice(Expr condition, Expr then, Expr otherwise) {
  if (condition == true_ || then == otherwise) {
    return then;
  }
  if (condition == false_) {
    return otherwise;
  }
  return {state_->z3.mk_ite(state_->context, ast(condition), ast(then), ast(otherwise))};
}

Expr Solver::equal(Expr a, Expr b) {
  return a == b ? true_ : Expr{state_->z3.mk_eq(state_->context, ast(a), ast(b))};
}

Expr Solver::less(Expr a, Expr b) {
  return a == b ? false_ : Expr{state_->z3.mk_lt(state_->context, ast(a), ast(b))};
}

Expr Solver::less_equal(Expr a, Expr b) {
  return a == b ? true_ : Expr{state_->z3.mk_le(state_->context, ast(a), ast(b))};
}

Expr Solver::add(Expr a, Expr b) {
  if (a == zero_ || b == zero_) {
    return a == zero_ ? b : a;
  }
  return state_->binary(state_->z3.mk_add, a, b);
}

Expr Solver::subtract(Expr a, Expr b) {
  return b == zero_ ? a : state_->binary(state_->z3.mk_sub, a, b);
}

Expr Solver::multiply(Expr a, Expr b) {
  return a == zero_ || b == zero_ ? zero_ : state_->binary(state_->z3.mk_mul, a, b);
}

Expr Solver::divide(Expr a, Expr b) {
  return {state_->z3.mk_div(state_->context, ast(a), ast(b))};
}

Expr Solver::modulo(Expr a, Expr b) {
  return {state_->z3.mk_mod(state_->context, ast(a), ast(b))};
}

void Solver::require(Expr formula) {
  if (formula != true_) {
    state_->required.push_back(ast(formula));
  }
}

void Solver::clear(Theory theory) {
  State& s = *state_;
  s.release_solver();
  s.theory = theory;
  s.operand_count = 0;
  s.required.clear();
}

Satisfiability Solver::check(std::chrono::steady_clock::time_point deadline,
                             const std::function<bool()>& cancelled) {
  State& s = *state_;
  s.release_model();
  const auto must_stop = [&] {
    return std::chrono::steady_clock::now() >= deadline || (cancelled && cancelled());
  };
  if (must_stop()) {
    return Satisfiability::unknown;
  }
  s.assert_pending();
  Z3_lbool result = Z3_L_UNDEF;
  bool was_interrupted = false;
  {
    const Watchdog watchdog([&] {
      if (must_stop()) {
        was_interrupted = true;
        s.z3.solver_interrupt(s.context, s.solver);
      }
    });
    result = s.z3.solver_check(s.context, s.solver);
  }
  if (was_interrupted) {
    // Z3 drops the formulas that it was still taking in, so this solver cannot be trusted.
    s.release_solver();
    return Satisfiability::unknown;
  }
  if (result != Z3_L_TRUE) {
    return result == Z3_L_FALSE ? Satisfiability::unsatisfiable : Satisfiability::unknown;
  }
  s.model = s.z3.solver_get_model(s.context, s.solver);
  if (s.model == nullptr) {
    return Satisfiability::unknown;
  }
  s.z3.model_inc_ref(s.context, s.model);
  return Satisfiability::satisfiable;
}

bool Solver::holds(Expr formula) {
  return state_->evaluate(formula) == ast(true_);
}

spec::Integer Solver::value(Expr number) {
  const char* digits = state_->z3.get_numeral_string(state_->context, state_->evaluate(number));
  return spec::Integer::parse(digits == nullptr ? "" : digits).value_or(0);
}

} // namespace imi::engine::smt
