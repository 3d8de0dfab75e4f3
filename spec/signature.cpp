#include "spec/signature.hpp"

#include "spec/traversal.hpp"

#include <stdexcept>
#include <utility>

namespace imi::spec {

namespace {

struct BuiltinProfile {
  const char* name;
  Builtin code;
  std::vector<Parameter> parameters;
  SortId result;
};

/// An INT variant comes before its NAT variant.
std::vector<BuiltinProfile> builtin_profiles() {
  constexpr Parameter any{any_sort};
  constexpr Parameter lazy_any{any_sort, true};
  constexpr Parameter boolean{bool_sort};
  constexpr Parameter lazy_boolean{bool_sort, true};
  constexpr Parameter natural{nat_sort};
  constexpr Parameter integer{int_sort};
  constexpr Parameter text{string_sort};
  return {
      {"+", Builtin::add, {integer, integer}, int_sort},
      {"+", Builtin::add, {natural, natural}, nat_sort},
      {"-", Builtin::subtract, {integer, integer}, int_sort},
      {"-", Builtin::subtract_natural, {natural, natural}, nat_sort},
      {"-", Builtin::negate, {integer}, int_sort},
      {"*", Builtin::multiply, {integer, integer}, int_sort},
      {"*", Builtin::multiply, {natural, natural}, nat_sort},
      {"/", Builtin::divide, {integer, integer}, int_sort},
      {"/", Builtin::divide, {natural, natural}, nat_sort},
      {"%", Builtin::remainder, {integer, integer}, int_sort},
      {"%", Builtin::remainder, {natural, natural}, nat_sort},
      {"div", Builtin::floor_divide, {integer, integer}, int_sort},
      {"div", Builtin::floor_divide, {natural, natural}, nat_sort},
      {"mod", Builtin::floor_modulo, {integer, integer}, int_sort},
      {"mod", Builtin::floor_modulo, {natural, natural}, nat_sort},
      {"abs", Builtin::absolute, {integer}, nat_sort},
      {"nat", Builtin::to_natural, {integer}, nat_sort},
      {"pow", Builtin::power, {integer, natural}, int_sort},
      {"pow", Builtin::power, {natural, natural}, nat_sort},
      {"<", Builtin::less, {integer, integer}, bool_sort},
      {"<=", Builtin::less_equal, {integer, integer}, bool_sort},
      {">", Builtin::greater, {integer, integer}, bool_sort},
      {">=", Builtin::greater_equal, {integer, integer}, bool_sort},
      {"==", Builtin::equal, {any, any}, bool_sort},
      {"!=", Builtin::not_equal, {any, any}, bool_sort},
      {"compare", Builtin::compare, {any, any}, int_sort},
      {"and", Builtin::conjunction, {boolean, lazy_boolean}, bool_sort},
      {"or", Builtin::disjunction, {boolean, lazy_boolean}, bool_sort},
      {"not", Builtin::negation, {boolean}, bool_sort},
      {"if", Builtin::conditional, {boolean, lazy_any, lazy_any}, any_sort},
      {"error", Builtin::error, {text}, any_sort},
      {"catch", Builtin::catch_error, {lazy_any, lazy_any}, any_sort},
      {"caught", Builtin::caught, {}, string_sort},
      {"++", Builtin::concatenate, {text, text}, string_sort},
      {"length", Builtin::length, {text}, nat_sort},
      {"substring", Builtin::substring, {text, integer, integer}, string_sort},
      {"index_of", Builtin::index_of, {text, text}, int_sort},
      {"lower_case", Builtin::lower_case, {text}, string_sort},
      {"upper_case", Builtin::upper_case, {text}, string_sort},
      {"code", Builtin::character_code, {text}, nat_sort},
      {"character", Builtin::character, {integer}, string_sort},
      {"string", Builtin::to_string, {any}, string_sort},
      {"source", Builtin::to_source, {any}, string_sort},
      {"id", Builtin::to_identifier, {text}, id_sort},
      {"integer", Builtin::to_integer, {text}, int_sort},
      {"is_integer", Builtin::is_integer, {text}, bool_sort},
      {"write", Builtin::write, {text, any}, any_sort},
      {"read_word", Builtin::read_word, {any}, string_sort},
      {"read_line", Builtin::read_line, {any}, string_sort},
  };
}

SortId sort_of_head(const Signature& signature, const Term& term,
                    std::span<const Variable> variables) {
  switch (term.kind()) {
  case TermKind::application:
    return signature.symbol(term.symbol()).result;
  case TermKind::variable:
    return term.variable_id() < variables.size() ? variables[term.variable_id()].sort : any_sort;
  case TermKind::integer:
    return term.integer_value().sign() < 0 ? int_sort : nat_sort;
  case TermKind::identifier:
    return id_sort;
  default:
    return string_sort;
  }
}

} // namespace

Signature::Signature() {
  for (const char* name : {"a", "BOOL", "NAT", "INT", "ID", "STRING"}) {
    add_sort({name});
  }
  for (const char* name : {"false", "true"}) {
    add_symbol({name, SymbolKind::constructor, {}, bool_sort});
  }
  for (BuiltinProfile& profile : builtin_profiles()) {
    add_symbol({profile.name, SymbolKind::builtin, std::move(profile.parameters), profile.result,
                profile.code});
  }
  first_declared_ = symbol_count();
}

SortId Signature::add_sort(Sort sort) {
  sorts_.push_back(std::move(sort));
  return sort_count() - 1;
}

SymbolId Signature::add_symbol(Symbol symbol) {
  const SymbolId id = symbol_count();
  if (symbol.kind == SymbolKind::constructor) {
    sorts_[symbol.result].constructors.push_back(id);
  }
  by_name_[symbol.name].push_back(id);
  symbols_.push_back(std::move(symbol));
  return id;
}

std::span<const SymbolId> Signature::symbols_named(std::string_view name) const {
  const auto found = by_name_.find(std::string(name));
  return found == by_name_.end() ? std::span<const SymbolId>() : found->second;
}

SymbolId Signature::builtin(Builtin code) const {
  for (SymbolId id = true_symbol + 1; id < first_declared_; ++id) {
    if (symbols_[id].builtin == code) {
      return id;
    }
  }
  throw std::logic_error("no symbol is built in for this code");
}

/// A polymorphic call has the least sort that holds all its polymorphic arguments.
SortId sort_of(const Signature& signature, const Term& term, std::span<const Variable> variables) {
  SortId least = any_sort;
  traverse(term, [&](const Visit& visit) {
    if (visit.parent != nullptr &&
        signature.symbol(visit.parent->symbol()).parameters[visit.index].sort != any_sort) {
      return Next::skip;
    }
    const SortId sort = sort_of_head(signature, visit.term, variables);
    if (sort == any_sort) {
      return Next::descend;
    }
    least = sort;
    return sort == nat_sort ? Next::skip : Next::stop;
  });
  return least;
}

} // namespace imi::spec
