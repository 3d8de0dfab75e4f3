#include "spec/notation/binder.hpp"

#include "spec/traversal.hpp"

#include <fmt/core.h>

#include <unordered_map>

namespace imi::spec::notation {
namespace {

Parameter position_of(const Signature& signature, const Visit& visit, SortId root_sort) {
  return visit.parent == nullptr ? Parameter{root_sort}
                                 : signature.symbol(visit.parent->symbol()).parameters[visit.index];
}

} // namespace

void Binder::fail(Span span, std::string message) {
  scope_.error(span, std::move(message));
  failed_ = true;
}

Term Binder::bind(const Term& pattern, SortId sort, std::vector<Condition>& conditions) {
  const Signature& signature = scope_.signature();
  remainders_.clear();
  traverse(pattern, [&](const Visit& visit) {
    const Term& part = visit.term;
    const Parameter position = position_of(signature, visit, sort);
    if (part.is_variable()) {
      bind_variable(part, position);
    } else if (position.lazy) {
      fail(part.span(), "this argument is lazy, so a pattern may hold only a variable for it");
    } else if (part.is_application() &&
               signature.symbol(part.symbol()).kind == SymbolKind::builtin) {
      bind_builtin(part, position.sort);
      return Next::skip;
    }
    return Next::descend;
  });
  if (remainders_.empty()) {
    return pattern;
  }
  std::unordered_map<const void*, Term> wholes;
  for (const Remainder& remainder : remainders_) {
    const std::string name = variables_[remainder.variable.variable_id()].name;
    const Term whole = Term::variable(variables_.generate(name == "_" ? "n" : name, remainder.sort),
                                      remainder.place.span());
    add_conditions(remainder, whole, conditions);
    wholes.emplace(remainder.place.identity(), whole);
  }
  return replace_subterms(pattern, [&](const Term& part) {
    const auto found = wholes.find(part.identity());
    return found == wholes.end() ? Term() : found->second;
  });
}

void Binder::bind_variable(const Term& variable, Parameter position) {
  AxiomVariables::Slot& slot = variables_[variable.variable_id()];
  const bool needs_test = slot.sort == nat_sort && position.sort == int_sort;
  if (slot.is_lazy || (position.lazy && slot.is_bound)) {
    fail(variable.span(), fmt::format("`{}` stands for a lazy argument, so it cannot occur twice "
                                      "in patterns; test it with `==`",
                                      slot.name));
  } else if (position.lazy && needs_test) {
    fail(variable.span(), fmt::format("this argument is lazy and may be negative, so `{}` must "
                                      "have the sort INT",
                                      slot.name));
  } else if (needs_test && !slot.is_bound) {
    remainders_.push_back({variable, int_sort, variable, Term::integer(0)});
    return;
  } else if (!slot.is_bound && (slot.sort == any_sort || position.sort == nat_sort)) {
    slot.sort = position.sort;
  }
  slot.is_bound = true;
  slot.is_lazy |= position.lazy;
}

void Binder::bind_builtin(const Term& call, SortId sort) {
  const Symbol& symbol = scope_.signature().symbol(call.symbol());
  const bool is_sum = symbol.builtin == Builtin::add;
  if (is_sum && call[0].is_variable() && variables_[call[0].variable_id()].sort == nat_sort &&
      !variables_[call[0].variable_id()].is_lazy && call[1].kind() == TermKind::integer &&
      call[1].integer_value().sign() >= 0) {
    remainders_.push_back({call, sort == nat_sort ? nat_sort : int_sort, call[0], call[1]});
    return;
  }
  fail(call.span(),
       is_sum ? "a sum in a pattern is a variable of the sort NAT plus a numeral, as in `n + 1`"
              : fmt::format("a pattern cannot hold the built-in `{}`; use a variable and a "
                            "condition",
                            symbol.name));
  for_each_subterm(call, [&](const Term& part) {
    if (part.is_variable()) {
      variables_[part.variable_id()].is_bound = true;
    }
  });
}

void Binder::add_conditions(const Remainder& remainder, const Term& whole,
                            std::vector<Condition>& conditions) {
  const auto call = [&](Builtin code, std::initializer_list<Term> arguments) {
    return Term::apply(scope_.signature().builtin(code), arguments, whole.span());
  };
  conditions.push_back(
      {Term::apply(true_symbol), call(Builtin::greater_equal, {whole, remainder.offset})});
  AxiomVariables::Slot& slot = variables_[remainder.variable.variable_id()];
  slot.is_bound = true;
  if (slot.name == "_") {
    return;
  }
  Term rest = whole;
  if (remainder.offset.integer_value().sign() > 0) {
    rest = call(remainder.sort == nat_sort ? Builtin::subtract_natural : Builtin::subtract,
                {whole, remainder.offset});
  }
  conditions.push_back(
      {remainder.variable, remainder.sort == nat_sort ? rest : call(Builtin::to_natural, {rest})});
}

void Binder::use(const Term& term) {
  const auto code_of = [&](const Term* part) {
    return part != nullptr && part->is_application()
               ? scope_.signature().symbol(part->symbol()).builtin
               : Builtin::none;
  };
  const auto is_handler = [&](const Visit& visit) {
    return visit.index == 1 && code_of(visit.parent) == Builtin::catch_error;
  };
  std::size_t handlers = 0;
  traverse(
      term,
      [&](const Visit& visit) {
        handlers += is_handler(visit) ? 1U : 0U;
        if (visit.term.is_variable()) {
          use_variable(visit.term, position_of(scope_.signature(), visit, any_sort).sort);
        } else if (handlers == 0 && code_of(&visit.term) == Builtin::caught) {
          fail(visit.term.span(), "`caught` stands only inside the second argument of `catch`");
        }
        return Next::descend;
      },
      [&](const Visit& visit) { handlers -= is_handler(visit) ? 1U : 0U; });
}

void Binder::use_variable(const Term& variable, SortId wanted) {
  AxiomVariables::Slot& slot = variables_[variable.variable_id()];
  if (slot.is_hole && slot.sort == int_sort && wanted == nat_sort) {
    fail(variable.span(), fmt::format("`{}` has the sort INT, but this token is a NAT", slot.name));
  }
  if (slot.is_bound) {
    return;
  }
  slot.is_bound = true;
  if (slot.name == "_") {
    fail(variable.span(), "`_` stands only in a pattern");
  } else if (variables_.use() == AxiomVariables::Use::axiom) {
    const std::string advice =
        slot.is_hole ? fmt::format("; the program's own word is written `\\{}`", slot.name) : "";
    fail(variable.span(),
         fmt::format(
             "the variable `{}` is bound neither by the left side nor by an earlier `where`{}",
             slot.name, advice));
  } else if (slot.sort == any_sort) {
    fail(variable.span(),
         fmt::format("the sort of `{0}` cannot be told; write `({0} : SORT)`", slot.name));
  }
}

} // namespace imi::spec::notation
