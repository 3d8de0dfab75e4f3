#include "engine/compiler/lowering/candidate.hpp"

#include "spec/traversal.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

/// A counter's pattern: so many successors of a zero or a variable.
struct Successors {
  std::int64_t count = 0;
  spec::Term of;
};

Successors successors_in(spec::Term pattern) {
  std::int64_t count = 0;
  for (; !pattern.arguments().empty(); ++count) {
    pattern = pattern[0];
  }
  return {count, std::move(pattern)};
}

} // namespace

Candidate::Candidate(Lowering& lowering, ir::Builder& builder, const spec::Axiom& axiom)
    : lowering_(&lowering), builder_(&builder), axiom_(&axiom) {
  const ir::Operands parameters = ir::variables(builder.function().parameters());
  scope_.variables = axiom.variables;
  scope_.bindings.resize(axiom.variables.size());
  scope_.place = lowering.place_of_call(builder.function());
  demand_arguments({{}, axiom.left, lowering.representation().has_places()}, parameters, demands_);
  std::reverse(demands_.begin(), demands_.end());
}

/// Pushes the demands on a pattern's arguments, the first on top.
void Candidate::demand_arguments(const Demand& parent, const ir::Operands& values,
                                 std::vector<Demand>& work) {
  const auto is_located = [this](const spec::Term& part) {
    return part.is_application() && lowering_->representation().spec().is_located(part.symbol());
  };
  const auto arguments = parent.pattern.arguments();
  const auto placed = !parent.holds_place
                          ? arguments.end()
                          : std::find_if(arguments.begin(), arguments.end(), [&](const auto& each) {
                              return spec::any_subterm(each, is_located);
                            });
  const auto& parameters = lowering_->signature().symbol(parent.pattern.symbol()).parameters;
  for (std::size_t i = arguments.size(); i-- > 0;) {
    if (parameters[i].lazy) {
      scope_.bindings[arguments[i].variable_id()] = {values[i], true};
    } else {
      work.push_back({values[i], arguments[i], placed - arguments.begin() == std::ptrdiff_t(i)});
    }
  }
}

bool Candidate::refine() {
  std::vector<Demand> work(demands_.rbegin(), demands_.rend());
  demands_.clear();
  while (!work.empty()) {
    Demand demand = std::move(work.back());
    work.pop_back();
    if (is_met_at_once(demand)) {
      continue;
    }
    const std::optional<bool> met = decide(demand);
    if (!met) {
      demands_.push_back(std::move(demand));
    } else if (*met) {
      open(demand, work);
    } else {
      return false;
    }
  }
  return true;
}

/// Handles the patterns that need no branch, though perhaps an equality later.
bool Candidate::is_met_at_once(const Demand& demand) {
  const spec::Term& pattern = demand.pattern;
  if (pattern.is_variable()) {
    auto& binding = scope_.bindings[pattern.variable_id()];
    if (binding) {
      equalities_.push_back(
          {binding->value, demand.subject, axiom_->variables[pattern.variable_id()].sort});
    } else {
      binding = {demand.subject};
    }
    return true;
  }
  if (pattern.is_literal() && !lowering_->representation().immediate(pattern)) {
    equalities_.push_back({demand.subject,
                           ir::Operand::constant(lowering_->pool().literal(pattern)),
                           spec::sort_of(lowering_->signature(), pattern)});
    return true;
  }
  return false;
}

Question Candidate::question(const Demand& demand) const {
  Representation& representation = lowering_->representation();
  const spec::Term& pattern = demand.pattern;
  Question question{.keys = {}, .sort = spec::sort_of(lowering_->signature(), pattern)};
  if (pattern.is_literal()) {
    question.keys = {{false, *representation.immediate(pattern)}};
  } else if (representation.counter(question.sort)) {
    const Successors successors = successors_in(pattern);
    question.excludes = successors.of.is_variable();
    const std::int64_t last = successors.count - (question.excludes ? 1 : 0);
    for (std::int64_t n = question.excludes ? 0 : last; n <= last; ++n) {
      question.keys.push_back({false, small_word(n)});
    }
  } else if (representation.is_boxed(pattern.symbol())) {
    question.keys = {{true, representation.header(pattern.symbol())}};
  } else {
    question.keys = {{false, representation.nullary(pattern.symbol())}};
  }
  return question;
}

std::optional<bool> Candidate::decide(const Demand& demand) const {
  const Question asked = question(demand);
  if (std::none_of(asked.keys.begin(), asked.keys.end(),
                   [&](ir::Key key) { return builder_->may_be(demand.subject, key); })) {
    return asked.excludes;
  }
  return builder_->known_key(demand.subject) ? std::optional(!asked.excludes) : std::nullopt;
}

/// Goes on below a pattern's top, which is known to match.
void Candidate::open(const Demand& demand, std::vector<Demand>& work) {
  const Representation& representation = lowering_->representation();
  if (demand.pattern.is_literal()) {
    return;
  }
  const spec::SymbolId symbol = demand.pattern.symbol();
  if (representation.counter(lowering_->signature().symbol(symbol).result)) {
    if (Successors successors = successors_in(demand.pattern); successors.of.is_variable()) {
      const ir::Operand count = ir::Operand::constant(small_word(successors.count));
      work.push_back({builder_->combine(ir::Op::counter_subtract, demand.subject, count),
                      std::move(successors.of)});
    }
    return;
  }
  const Word header = representation.header(symbol);
  ir::Operands fields;
  for (std::uint32_t field = 0; field < field_count_in(header); ++field) {
    fields.push_back(builder_->load(header, field, demand.subject));
  }
  const bool gives_place = demand.holds_place && representation.spec().is_located(symbol);
  if (gives_place) {
    scope_.place = fields.back();
  }
  demand_arguments({demand.subject, demand.pattern, demand.holds_place && !gives_place}, fields,
                   work);
}

const Demand* Candidate::demand_on(ir::Operand subject) const {
  const auto found = std::find_if(demands_.begin(), demands_.end(), [subject](const Demand& each) {
    return each.subject == subject;
  });
  return found == demands_.end() ? nullptr : &*found;
}

bool Candidate::raise_next_demand() {
  TermLowering terms(*lowering_, *builder_, scope_);
  if (!equalities_.empty()) {
    const auto [a, b, sort] = equalities_.back();
    equalities_.pop_back();
    demands_.push_back({terms.equal(a, b, sort), spec::Term::apply(spec::true_symbol)});
    return true;
  }
  if (conditions_raised_ == axiom_->conditions.size()) {
    return false;
  }
  const spec::Condition& condition = axiom_->conditions[conditions_raised_++];
  if (condition.is_test()) {
    demand_test(terms, condition.subject);
  } else {
    demands_.push_back({terms.value(condition.subject), condition.pattern});
  }
  return true;
}

/// Puts a test in the form that its neighbours are likeliest to share: `x == y` for `x != y` too,
/// and a match for a comparison with a constant.
void Candidate::demand_test(TermLowering& terms, spec::Term test) {
  const auto is = [&](spec::Builtin builtin) {
    return test.is_application() && lowering_->signature().symbol(test.symbol()).builtin == builtin;
  };
  bool wanted = true;
  for (; is(spec::Builtin::negation) && !lowering_->representation().is_open(spec::bool_sort);
       wanted = !wanted) {
    test = test[0];
  }
  if (is(spec::Builtin::not_equal)) {
    test =
        spec::Term::apply(lowering_->signature().builtin(spec::Builtin::equal), test.arguments());
    wanted = !wanted;
  }
  if (wanted && is(spec::Builtin::equal) && is_constant_pattern(test[1])) {
    demands_.push_back({terms.value(test[0]), test[1]});
  } else {
    demands_.push_back(
        {terms.value(test), spec::Term::apply(wanted ? spec::true_symbol : spec::false_symbol)});
  }
}

bool Candidate::is_constant_pattern(const spec::Term& term) const {
  return term.is_literal() ||
         (term.is_application() && term.arguments().empty() &&
          lowering_->signature().symbol(term.symbol()).kind == spec::SymbolKind::constructor);
}

void Candidate::leave_with_right_side() {
  if (lowering_->counting() == Counting::on) {
    builder_->count(ir::Operand::constant(small_word(1)));
  }
  TermLowering(*lowering_, *builder_, std::move(scope_)).leave_with(axiom_->right);
}

} // namespace imi::engine
