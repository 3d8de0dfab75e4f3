#include "engine/checks/termination/evaluation/numeric_call.hpp"

#include <algorithm>

namespace imi::engine::checks::termination {
namespace {

using smt::Expr;
using spec::Builtin;
using spec::Term;

bool is_integer_sort(spec::SortId sort) {
  return sort == spec::nat_sort || sort == spec::int_sort;
}

bool is_measurable(spec::SortId sort) {
  return is_integer_sort(sort) || sort == spec::string_sort;
}

bool is_never_negative(spec::SortId sort) {
  return sort == spec::nat_sort || sort == spec::string_sort;
}

void collect_measures(const spec::Signature& signature, const Term& term, Measure& path,
                      std::vector<Measure>& found) {
  for (std::size_t index = 0; index < term.arguments().size(); ++index) {
    const spec::Parameter& parameter = signature.symbol(term.symbol()).parameters[index];
    if (parameter.lazy) {
      continue;
    }
    path.emplace_back(term.symbol(), index);
    if (is_measurable(parameter.sort)) {
      found.push_back(path);
    } else if (term[index].is_application() &&
               signature.symbol(term[index].symbol()).kind == spec::SymbolKind::constructor) {
      collect_measures(signature, term[index], path, found);
    }
    path.pop_back();
  }
}

} // namespace

std::vector<Measure> measures_in(const spec::Signature& signature, const Term& call) {
  Measure path;
  std::vector<Measure> found;
  collect_measures(signature, call, path, found);
  return found;
}

NumericCall::NumericCall(const spec::Signature& signature, const Call& call, smt::Solver& solver)
    : signature_(signature), call_(call), solver_(solver) {
  for (const spec::Condition& guard : call.guards) {
    assume(guard);
  }
}

bool NumericCall::is_value(const Term& term) const {
  return term.is_variable() && call_.bindings[term.variable_id()] == Binding::value;
}

spec::SortId NumericCall::sort_of(const Term& term) const {
  return spec::sort_of(signature_, term, call_.variables);
}

void NumericCall::assume(const spec::Condition& guard) {
  const spec::SortId sort = sort_of(guard.pattern);
  if (sort == spec::bool_sort) {
    facts_.push_back(solver_.equal(truth(guard.pattern), truth(guard.subject)));
  } else if (is_measurable(sort)) {
    facts_.push_back(solver_.equal(number(guard.pattern), number(guard.subject)));
  } else if (guard.pattern.is_application() &&
             signature_.symbol(guard.pattern.symbol()).kind == spec::SymbolKind::constructor) {
    for (const Measure& path : measures_in(signature_, guard.pattern)) {
      facts_.push_back(solver_.equal(measure(guard.pattern, path), measure(guard.subject, path)));
    }
  }
}

Expr NumericCall::unknown_number(bool is_natural) {
  const Expr unknown = solver_.fresh_integer();
  if (is_natural) {
    facts_.push_back(solver_.less_equal(zero_, unknown));
  }
  return unknown;
}

Expr NumericCall::measure(const Term& term, std::span<const Measure::value_type> path) {
  const auto [last_symbol, last_index] = path.back();
  const bool is_natural =
      is_never_negative(signature_.symbol(last_symbol).parameters[last_index].sort);
  const Term* part = &term;
  for (; !path.empty() && part->has_head(path.front().first); path = path.subspan(1)) {
    part = &(*part)[path.front().second];
  }
  if (path.empty()) {
    // A difference below zero where a NAT is wanted is an error, and then no call is made.
    const Expr value = number(*part);
    facts_.push_back(is_natural ? solver_.less_equal(zero_, value) : solver_.truth(true));
    return value;
  }
  if (is_value(*part)) {
    const auto [entry, is_new] =
        unknowns_.try_emplace({part->variable_id(), Measure(path.begin(), path.end())});
    return is_new ? entry->second = unknown_number(is_natural) : entry->second;
  }
  const bool is_other_constructor =
      part->is_application() &&
      signature_.symbol(part->symbol()).kind == spec::SymbolKind::constructor;
  return is_other_constructor ? zero_ : unknown_number(is_natural);
}

Expr NumericCall::number(const Term& term) {
  if (term.kind() == spec::TermKind::integer) {
    return solver_.number(term.integer_value());
  }
  if (term.kind() == spec::TermKind::string) {
    const auto starts_character = [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; };
    return solver_.number(std::ranges::count_if(term.text(), starts_character));
  }
  if (term.is_application()) {
    return arithmetic(term, signature_.symbol(term.symbol()));
  }
  const bool is_natural = is_never_negative(sort_of(term));
  if (!is_value(term)) {
    return unknown_number(is_natural);
  }
  const auto [entry, is_new] = unknowns_.try_emplace({term.variable_id(), {}});
  return is_new ? entry->second = unknown_number(is_natural) : entry->second;
}

Expr NumericCall::arithmetic(const Term& term, const spec::Symbol& symbol) {
  const auto larger = [&](Expr a, Expr b) { return solver_.choice(solver_.less(a, b), b, a); };
  const auto smaller = [&](Expr a, Expr b) { return solver_.choice(solver_.less(a, b), a, b); };
  switch (symbol.builtin) {
  case Builtin::add:
  case Builtin::concatenate:
    return solver_.add(number(term[0]), number(term[1]));
  case Builtin::subtract:
  case Builtin::subtract_natural:
    return solver_.subtract(number(term[0]), number(term[1]));
  case Builtin::multiply:
    return solver_.multiply(number(term[0]), number(term[1]));
  case Builtin::divide:
  case Builtin::remainder:
  case Builtin::floor_divide:
  case Builtin::floor_modulo:
    return division(symbol.builtin, number(term[0]), number(term[1]));
  case Builtin::negate:
    return solver_.subtract(zero_, number(term[0]));
  case Builtin::absolute: {
    const Expr value = number(term[0]);
    return larger(value, solver_.subtract(zero_, value));
  }
  case Builtin::to_natural:
  case Builtin::length:
    return number(term[0]);
  case Builtin::substring:
    return larger(zero_, solver_.subtract(smaller(number(term[0]), number(term[2])),
                                          larger(zero_, number(term[1]))));
  case Builtin::conditional:
    return solver_.choice(truth(term[0]), number(term[1]), number(term[2]));
  default:
    return unknown_number(is_never_negative(symbol.result));
  }
}

/// Euclidean division truncates if the dividend is not negative, and floors if the divisor is not.
Expr NumericCall::division(Builtin code, Expr a, Expr b) {
  const auto minus = [&](Expr value) { return solver_.subtract(zero_, value); };
  const bool truncates = code == Builtin::divide || code == Builtin::remainder;
  const Expr is_plain = solver_.less_equal(zero_, truncates ? a : b);
  if (code == Builtin::divide || code == Builtin::floor_divide) {
    return solver_.choice(is_plain, solver_.divide(a, b), solver_.divide(minus(a), minus(b)));
  }
  return solver_.choice(is_plain, solver_.modulo(a, b), minus(solver_.modulo(minus(a), minus(b))));
}

Expr NumericCall::truth(const Term& term) {
  if (is_value(term)) {
    const auto [entry, is_new] = unknowns_.try_emplace({term.variable_id(), {}});
    return is_new ? entry->second = solver_.fresh_boolean() : entry->second;
  }
  if (term.has_head(spec::true_symbol) || term.has_head(spec::false_symbol)) {
    return solver_.truth(term.has_head(spec::true_symbol));
  }
  switch (term.is_application() ? signature_.symbol(term.symbol()).builtin : Builtin::none) {
  case Builtin::less:
    return solver_.less(number(term[0]), number(term[1]));
  case Builtin::less_equal:
    return solver_.less_equal(number(term[0]), number(term[1]));
  case Builtin::greater:
    return solver_.less(number(term[1]), number(term[0]));
  case Builtin::greater_equal:
    return solver_.less_equal(number(term[1]), number(term[0]));
  case Builtin::equal:
    return equality(term[0], term[1]);
  case Builtin::not_equal:
    return solver_.negation(equality(term[0], term[1]));
  case Builtin::conjunction:
    return solver_.all({truth(term[0]), truth(term[1])});
  case Builtin::disjunction:
    return solver_.any({truth(term[0]), truth(term[1])});
  case Builtin::negation:
    return solver_.negation(truth(term[0]));
  default:
    return solver_.fresh_boolean();
  }
}

Expr NumericCall::equality(const Term& a, const Term& b) {
  if (!is_measurable(sort_of(a))) {
    return solver_.fresh_boolean();
  }
  const Expr first = number(a);
  const Expr same = solver_.equal(first, number(b));
  if (is_integer_sort(sort_of(a))) {
    return same;
  }
  // Strings of one length may differ, unless they are empty.
  return solver_.all({same, solver_.any({solver_.equal(first, zero_), solver_.fresh_boolean()})});
}

} // namespace imi::engine::checks::termination
