#include "engine/checks/search/literals.hpp"

#include "spec/traversal.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Integer;
using spec::Term;
using spec::TermKind;

namespace {

constexpr std::size_t max_literals_of_a_size = 32;
constexpr std::size_t early_own_literals = 4;

/// Those of patterns and conditions come first, as they choose between axioms. Messages are left
/// out.
std::vector<Term> own_literals(const spec::Spec& spec, TermKind kind) {
  std::vector<Term> found;
  const spec::SymbolId error = spec.signature.builtin(spec::Builtin::error);
  const auto collect = [&](const Term& root) {
    spec::traverse(root, [&](const spec::Visit& visit) {
      if (visit.term.kind() == kind && found.size() < max_literals_of_a_size &&
          std::find(found.begin(), found.end(), visit.term) == found.end()) {
        found.push_back(visit.term);
      }
      return visit.term.has_head(error) ? spec::Next::skip : spec::Next::descend;
    });
  };
  for (const auto* equations : {&spec.laws, &spec.axioms}) {
    for (const spec::Axiom& equation : *equations) {
      equation.for_each_pattern(collect);
      for (const spec::Condition& condition : equation.conditions) {
        collect(condition.subject);
      }
    }
  }
  for (const auto* equations : {&spec.laws, &spec.axioms}) {
    for (const spec::Axiom& equation : *equations) {
      collect(equation.right);
    }
  }
  return found;
}

class LiteralTable {
public:
  LiteralTable(const spec::Spec& spec, spec::SortId sort) : spec_(spec), sort_(sort) {}

  LiteralsBySize literals;

  void add(std::size_t size, const Term& literal) {
    const auto holds_it = [&](const std::vector<Term>& level) {
      return std::find(level.begin(), level.end(), literal) != level.end();
    };
    if (spec::is_subsort(spec::sort_of(spec_.signature, literal), sort_) &&
        std::none_of(literals.begin(), literals.end(), holds_it)) {
      literals[size - 1].push_back(literal);
    }
  }

  template <typename Value, typename Make>
  void add_all(std::size_t size, Make make, std::initializer_list<Value> values) {
    for (const Value& value : values) {
      add(size, make(value, spec::Span()));
    }
  }

  std::vector<Term> add_own(TermKind kind) {
    std::vector<Term> own = own_literals(spec_, kind);
    for (std::size_t i = 0; i < own.size(); ++i) {
      add(i < early_own_literals ? 2 : 3, own[i]);
    }
    return own;
  }

private:
  const spec::Spec& spec_;
  spec::SortId sort_;
};

void add_integers(LiteralTable& table) {
  table.add_all<Integer>(1, Term::integer, {0, 1});
  table.add_all<Integer>(2, Term::integer, {2, -1, 3, -2});
  for (const Term& own : table.add_own(TermKind::integer)) {
    const Integer& value = own.integer_value();
    table.add_all<Integer>(3, Term::integer, {value + 1, value - 1, 0 - value});
  }
  table.add_all<Integer>(3, Term::integer, {4, 5, 7, 10, -3});
  for (const std::uint64_t bits : {31U, 63U}) {
    const Integer bound = power(Integer(2), bits);
    table.add_all<Integer>(4, Term::integer, {bound - 1, bound, -1 - bound});
  }
}

/// Strings as long as the spec's own numbers and their neighbours, for conditions on a length.
void add_long_strings(LiteralTable& table, const spec::Spec& spec) {
  constexpr std::int64_t longest = 1024;
  for (const Term& own : own_literals(spec, TermKind::integer)) {
    const std::int64_t middle =
        std::clamp(own.integer_value(), Integer(1), Integer(longest)).small();
    for (const std::int64_t length : {middle - 1, middle, middle + 1}) {
      table.add(4, Term::string(std::string(static_cast<std::size_t>(length), 'a')));
    }
  }
}

} // namespace

LiteralsBySize literals_of(const spec::Spec& spec, spec::SortId sort) {
  LiteralTable table(spec, sort);
  if (spec::is_subsort(sort, spec::int_sort)) {
    add_integers(table);
  } else if (sort == spec::id_sort) {
    table.add_all<std::string>(1, Term::identifier, {"a", "b"});
    table.add_all<std::string>(2, Term::identifier, {"c"});
    table.add_own(TermKind::identifier);
  } else if (sort == spec::string_sort) {
    table.add_all<std::string>(1, Term::string, {"", "a"});
    table.add_all<std::string>(2, Term::string, {"b", "0", "ab"});
    table.add_own(TermKind::string);
    table.add_all<std::string>(3, Term::string, {"A", " ", "-1", "é"});
    add_long_strings(table, spec);
  }
  return table.literals;
}

} // namespace imi::engine::checks
