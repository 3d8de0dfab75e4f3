#include "engine/checks/symbolic/encoder.hpp"

#include <optional>

namespace imi::engine::checks {

using smt::Expr;
using spec::Builtin;

namespace {

/// The strict built-in operations on integers and equality, in Z3's terms.
class Arithmetic {
public:
  Arithmetic(smt::Solver& solver, Expr a, Expr b)
      : s_(solver), a_(a), b_(b), zero_(solver.number(0)) {}

  /// Where an operation on NAT raises an error, its result is 0, so that it is still a NAT.
  std::optional<Expr> result(Builtin code) {
    switch (code) {
    case Builtin::add:
      return s_.add(a_, b_);
    case Builtin::subtract:
      return s_.subtract(a_, b_);
    case Builtin::subtract_natural:
      return s_.choice(raises(code), zero_, s_.subtract(a_, b_));
    case Builtin::multiply:
      return s_.multiply(a_, b_);
    case Builtin::divide:
      return s_.choice(raises(code), zero_, negated_if(a_, s_.divide(magnitude(a_), b_)));
    case Builtin::remainder:
      return s_.choice(raises(code), zero_, negated_if(a_, s_.modulo(magnitude(a_), b_)));
    case Builtin::floor_divide:
      return s_.choice(raises(code), zero_, s_.divide(negated_if(b_, a_), magnitude(b_)));
    case Builtin::floor_modulo:
      return s_.choice(raises(code), zero_, negated_if(b_, s_.modulo(negated_if(b_, a_), b_)));
    case Builtin::negate:
      return s_.subtract(zero_, a_);
    case Builtin::absolute:
      return magnitude(a_);
    case Builtin::to_natural:
      return s_.choice(raises(code), zero_, a_);
    case Builtin::less:
      return truth_value(s_.less(a_, b_));
    case Builtin::less_equal:
      return truth_value(s_.less_equal(a_, b_));
    case Builtin::greater:
      return truth_value(s_.less(b_, a_));
    case Builtin::greater_equal:
      return truth_value(s_.less_equal(b_, a_));
    case Builtin::equal:
      return truth_value(s_.equal(a_, b_));
    case Builtin::not_equal:
      return truth_value(s_.negation(s_.equal(a_, b_)));
    default:
      return std::nullopt;
    }
  }

  Expr raises(Builtin code) {
    switch (code) {
    case Builtin::subtract_natural:
      return s_.less(a_, b_);
    case Builtin::to_natural:
      return s_.less(a_, zero_);
    case Builtin::divide:
    case Builtin::remainder:
    case Builtin::floor_divide:
    case Builtin::floor_modulo:
      return s_.equal(b_, zero_);
    default:
      return s_.truth(false);
    }
  }

private:
  Expr negated_if(Expr sign, Expr number) {
    return s_.choice(s_.less(sign, zero_), s_.subtract(zero_, number), number);
  }
  Expr magnitude(Expr number) { return negated_if(number, number); }
  Expr truth_value(Expr formula) {
    return s_.choice(formula, s_.number(spec::true_symbol), s_.number(spec::false_symbol));
  }

  smt::Solver& s_;
  Expr a_;
  Expr b_;
  Expr zero_;
};

} // namespace

/// A test that is stuck leaves the whole stuck.
Encoder::Value Encoder::branch(const Value& test, const Value& then, const Value& otherwise) {
  smt::Solver& s = *solver_;
  const Expr holds = is(test.number, spec::true_symbol);
  const Expr fails = is(test.number, spec::false_symbol);
  return {s.choice(holds, then.number, s.choice(fails, otherwise.number, s.fresh_integer())),
          s.any({test.raises, s.all({holds, then.raises}), s.all({fails, otherwise.raises})}),
          then.sort == spec::any_sort ? otherwise.sort : then.sort};
}

/// Of an order on other than integers, only that it is antisymmetric is known.
Expr Encoder::ordering(const Value& a, const Value& b) {
  smt::Solver& s = *solver_;
  Expr is_before = s.less(a.number, b.number);
  if (!spec::is_subsort(a.sort, spec::int_sort)) {
    const FunctionKey order{Role::result, subject_.signature.builtin(Builtin::compare), a.sort};
    const bool has_sort = a.sort != spec::any_sort;
    is_before = has_sort ? s.choice(is_before, is(apply(order, {a.number, b.number}), 1),
                                    is(apply(order, {b.number, a.number}), 0))
                         : s.fresh_boolean();
  }
  return s.choice(s.equal(a.number, b.number), s.number(0),
                  s.choice(is_before, s.number(-1), s.number(1)));
}

Encoder::Value Encoder::application(const spec::Term& term, std::span<const Value> arguments) {
  if (arguments.empty()) {
    return uninterpreted(term, arguments);
  }
  smt::Solver& s = *solver_;
  const spec::Symbol& symbol = subject_.signature.symbol(term.symbol());
  const Value& first = arguments.front();
  const Value& last = arguments.back();
  const Value yes{s.number(spec::true_symbol), s.truth(false), spec::bool_sort};
  const Value no{s.number(spec::false_symbol), s.truth(false), spec::bool_sort};
  switch (symbol.builtin) {
  case Builtin::conditional:
    return branch(first, arguments[1], last);
  case Builtin::conjunction:
    return branch(first, last, no);
  case Builtin::disjunction:
    return branch(first, yes, last);
  case Builtin::negation:
    return branch(first, no, yes);
  case Builtin::error:
    // An error whose text is stuck is stuck too.
    return any_value(spec::any_sort,
                     subject_.traits.may_stick(term) ? s.fresh_boolean() : s.truth(true));
  case Builtin::compare:
    return {ordering(first, last), s.any({first.raises, last.raises}), spec::int_sort};
  default:
    break;
  }
  Arithmetic arithmetic(s, first.number, last.number);
  if (const std::optional<Expr> number = arithmetic.result(symbol.builtin)) {
    return {*number, s.any({first.raises, last.raises, arithmetic.raises(symbol.builtin)}),
            symbol.result};
  }
  return uninterpreted(term, arguments);
}

} // namespace imi::engine::checks
