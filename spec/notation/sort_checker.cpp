#include "spec/notation/sort_checker.hpp"

#include "spec/notation/attributes.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/misfit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace imi::spec::notation {
namespace {

std::vector<SortId> known_sorts(const Readings& readings) {
  return readings.failed() ? std::vector<SortId>{} : readings.sorts();
}

} // namespace

/// The sort at which both are cheapest to read.
std::optional<SortId> SortChecker::common_sort(const Readings& first, const Readings& second) {
  if (first.failed() || second.failed()) {
    return std::nullopt;
  }
  std::vector<SortId> sorts = first.sorts();
  for (const SortId sort : second.sorts()) {
    if (std::find(sorts.begin(), sorts.end(), sort) == sorts.end()) {
      sorts.push_back(sort);
    }
  }
  std::vector<SortId> best;
  std::optional<Cost> least;
  for (const SortId sort : sorts) {
    auto cost = first.cost_as(sort);
    const auto other = second.cost_as(sort);
    if (!cost || !other || (sort == any_sort && sorts.size() > 1)) {
      continue;
    }
    *cost += *other;
    if (!least || *cost < *least) {
      least = cost;
      best.clear();
    }
    if (cost == least) {
      best.push_back(sort);
    }
  }
  if (best.empty()) {
    scope_.error(second.span(), fmt::format("the two sides of `=` have different sorts: {}, and {}",
                                            sorts_text(scope_.signature(), first.sorts()),
                                            sorts_text(scope_.signature(), second.sorts())));
  } else if (best.size() == 1 || (best.size() == 2 && is_numeric(best[0]) && is_numeric(best[1]))) {
    return best.front();
  } else {
    scope_.error(first.span(), fmt::format("both sides may have the sort {}; give the sort of "
                                           "one, as in `(... : SORT)`",
                                           sorts_text(scope_.signature(), best)));
  }
  return std::nullopt;
}

Term SortChecker::resolve_as(Readings& readings, SortId wanted, const std::string& what) {
  if (readings.failed()) {
    return {};
  }
  if (!readings.cost_as(wanted)) {
    report_wrong_sort(scope_, what, {readings.span(), readings.sorts()}, {wanted});
    return {};
  }
  Term term = readings.resolve(wanted).term;
  if (term && knows_bindings_) {
    binder_.use(term);
  }
  return term;
}

SortedTerm SortChecker::term(const Expression& expression) {
  Readings readings(context_, expression, Role::term);
  SortedTerm result = readings.failed() ? SortedTerm{} : readings.resolve(any_sort);
  if (result.term) {
    binder_.use(result.term);
  }
  return binder_.failed() ? SortedTerm{} : result;
}

std::pair<Term, Term> SortChecker::comparison(const Expression& left, const Expression& right) {
  Readings first(context_, left, Role::term);
  Readings second(context_, right, Role::term, known_sorts(first));
  const auto sort = common_sort(first, second);
  if (!sort) {
    return {};
  }
  std::pair terms{resolve_as(first, *sort, ""), resolve_as(second, *sort, "")};
  return terms.first && terms.second && !binder_.failed() ? terms : std::pair<Term, Term>{};
}

bool SortChecker::add_premise(const Premise& premise, std::vector<Condition>& conditions) {
  Readings subject(context_, premise.subject, Role::term);
  if (!premise.pattern) {
    conditions.push_back({Term::apply(true_symbol), resolve_as(subject, bool_sort, "the test")});
    return static_cast<bool>(conditions.back().subject);
  }
  Readings pattern(context_, *premise.pattern, Role::pattern, known_sorts(subject));
  const auto sort = common_sort(pattern, subject);
  const Term value = sort ? resolve_as(subject, *sort, "") : Term();
  const Term written = sort && value ? pattern.resolve(*sort).term : Term();
  if (!written) {
    knows_bindings_ = false;
    return false;
  }
  const std::size_t index = conditions.size();
  conditions.push_back({{}, value});
  Term bound = binder_.bind(written, sort.value_or(any_sort), conditions);
  conditions[index].pattern = std::move(bound);
  return true;
}

bool SortChecker::add_premises(const Equation& equation, Axiom& axiom) {
  bool is_sound = true;
  for (const Premise& premise : equation.premises) {
    is_sound &= add_premise(premise, axiom.conditions);
  }
  return is_sound;
}

bool SortChecker::check_head(const Term& left) {
  if (!left.is_application()) {
    scope_.error(left.span(), "the left side must be a call of an operation");
    return false;
  }
  const Symbol& head = scope_.signature().symbol(left.symbol());
  std::string_view fault;
  if (head.kind == SymbolKind::constructor) {
    fault = "is a constructor, which no axiom may rewrite; declare it under `operations`";
  } else if (head.kind == SymbolKind::builtin) {
    fault = head.builtin == Builtin::external ? "is external, so it has no axioms"
                                              : "is built in, so it has no axioms";
  } else if (!scope_.sees(left.symbol())) {
    fault = "is a parameter here, so its axioms belong to the importer";
  } else {
    return true;
  }
  scope_.error(left.span(), fmt::format("`{}` {}", head.name, fault));
  return false;
}

Axiom SortChecker::axiom(const Equation& equation) {
  Readings left(context_, equation.left, Role::pattern);
  if (!left.failed()) {
    left.prefer_operations();
  }
  // The left side is settled alone if it can be, as it gives sorts to variables that have none.
  std::optional<Readings> right;
  std::optional<SortId> sort;
  const std::vector<SortId> sorts = known_sorts(left);
  if (sorts.size() > 1 && left.is_ambiguous_in_sort()) {
    sort = common_sort(left, right.emplace(context_, equation.right, Role::term, sorts));
  } else if (!sorts.empty()) {
    sort = any_sort;
  }
  const SortedTerm written = sort ? left.resolve(*sort) : SortedTerm{};
  Axiom axiom;
  knows_bindings_ = written.term && check_head(written.term);
  if (knows_bindings_) {
    axiom.left = binder_.bind(written.term, written.sort, axiom.conditions);
  }
  const bool has_sound_premises = add_premises(equation, axiom);
  if (!right) {
    right.emplace(context_, equation.right, Role::term,
                  axiom.left ? std::vector{written.sort} : sorts);
  }
  if (axiom.left) {
    Term result = resolve_as(*right, written.sort, "the right side");
    axiom.right = has_sound_premises ? std::move(result) : Term();
  }
  check_attributes(scope_, equation.attributes, {"otherwise"});
  return finish(equation, std::move(axiom));
}

Axiom SortChecker::law(const Equation& equation) {
  Axiom law;
  const bool has_sound_premises = add_premises(equation, law);
  std::tie(law.left, law.right) = comparison(equation.left, equation.right);
  if (!has_sound_premises) {
    law.right = {};
  }
  check_attributes(scope_, equation.attributes, {});
  if (equation.otherwise) {
    scope_.error(equation.left.span(), "a law cannot be `otherwise`");
  }
  return finish(equation, std::move(law));
}

Axiom SortChecker::finish(const Equation& equation, Axiom axiom) {
  axiom.otherwise = equation.otherwise || has_attribute(equation.attributes, "otherwise");
  axiom.name = equation.label ? equation.label->text : "";
  axiom.location = scope_.locate({equation.left.span().begin, equation.right.span().end});
  axiom.allowed_warnings = attribute_values(equation.attributes, "allow");
  if (binder_.failed()) {
    axiom.right = {};
  }
  if (axiom.right) {
    variables_.finish(axiom);
  }
  return axiom;
}

std::pair<Axiom, SortId> SortChecker::definition(SymbolId head, const Word& variable,
                                                 const Expression& result) {
  const SortId sort = scope_.signature().symbol(head).parameters.front().sort;
  const VariableId id = variables_.introduce(variable.text, sort);
  SortedTerm right = term(result);
  Axiom axiom{.left = Term::apply(head, {Term::variable(id, variable.span)}, variable.span),
              .right = std::move(right.term),
              .location = scope_.locate({variable.span.begin, result.span().end})};
  if (axiom.right) {
    variables_.finish(axiom);
  }
  return {std::move(axiom), right.sort};
}

} // namespace imi::spec::notation
