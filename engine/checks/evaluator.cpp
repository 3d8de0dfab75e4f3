#include "engine/checks/evaluator.hpp"

#include "engine/reference/reference_rewriter.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Term;

namespace {

constexpr std::size_t max_integer_bits_of_a_run = 1U << 12U;
constexpr std::size_t max_bytes_of_a_run = 1U << 24U;
/// Single steps treat a term as a tree, however much of it is shared.
constexpr std::size_t max_stepped_size = 20'000;
constexpr std::size_t max_derivation_length = 10 * max_steps_of_a_run;
constexpr std::size_t work_of_a_run = 8;

struct ExternalWasCalled {};

} // namespace

Evaluator::Evaluator(const Subject& subject, const Budget& budget, std::uint64_t max_steps)
    : subject_(subject), max_steps_(max_steps),
      rewriter_(make_reference_rewriter(subject.spec, settings_for(budget))),
      stepper_(subject.spec, settings_for(budget)) {}

Settings Evaluator::settings_for(const Budget& budget) {
  Settings settings;
  settings.limits.steps = max_steps_;
  settings.limits.integer_bits = max_integer_bits_of_a_run;
  settings.limits.memory_bytes = max_bytes_of_a_run;
  settings.limits.interrupt = budget.cancelled;
  if (budget.deadline != Clock::time_point::max()) {
    settings.limits.deadline = budget.deadline;
  }
  settings.environment.write = [this](std::string_view text) { output_ += text; };
  settings.environment.unparse = subject_.unparse;
  for (spec::SymbolId id = 0; id < subject_.signature.symbol_count(); ++id) {
    if (subject_.signature.symbol(id).builtin == spec::Builtin::external) {
      settings.environment.externals[id] = [](auto) -> Term { throw ExternalWasCalled(); };
    }
  }
  return settings;
}

Term Evaluator::result_of(const Term& term) {
  output_.clear();
  work_ += work_of_a_run;
  try {
    Outcome outcome = rewriter_->normalize(term);
    work_ += outcome.statistics.rewrites;
    gave_normal_form_ = outcome.stop == Stop::normal_form;
    if (outcome.stop == Stop::error) {
      return Term::apply(subject_.signature.builtin(spec::Builtin::error),
                         {Term::string(std::move(outcome.text))});
    }
    const bool is_decided =
        outcome.stop == Stop::normal_form && outcome.term.size() <= max_stepped_size;
    return is_decided ? outcome.term : Term();
  } catch (const ExternalWasCalled&) {
    return {};
  }
}

/// Whether another step lies in what a variable of the axiom, or the built-in operation, takes.
bool Evaluator::must_wait(const SingleStep& step, const std::vector<SingleStep>& all) const {
  return std::any_of(all.begin(), all.end(), [&](const SingleStep& other) {
    if (other.position.size() <= step.position.size() ||
        !std::equal(step.position.begin(), step.position.end(), other.position.begin())) {
      return false;
    }
    if (!step.axiom) {
      return true;
    }
    const Term* pattern = &subject_.spec.axioms[*step.axiom].left;
    for (std::size_t i = step.position.size(); i < other.position.size(); ++i) {
      pattern = pattern->is_variable() ? pattern : &(*pattern)[other.position[i]];
    }
    return pattern->is_variable();
  });
}

std::optional<std::vector<Step>> Evaluator::steps(const Term& term) {
  if (term.size() > max_stepped_size) {
    return std::nullopt;
  }
  SingleSteps found;
  try {
    found = stepper_.steps(term, Positions::active);
  } catch (const ExternalWasCalled&) {
    return std::nullopt;
  }
  work_ += term.size() + (found.complete ? work_of_a_run : max_steps_);
  if (!found.complete) {
    return std::nullopt;
  }
  const bool is_pure = subject_.traits.is_pure(term);
  std::vector<Step> allowed;
  for (const SingleStep& step : found.steps) {
    if (is_pure || !must_wait(step, found.steps)) {
      allowed.push_back({step.result, step.position, step.axiom});
    }
  }
  return allowed;
}

std::optional<Derivation> Evaluator::derive(Term term) {
  Derivation derivation;
  while (derivation.size() < max_derivation_length) {
    auto next = steps(term);
    if (!next) {
      break;
    }
    if (next->empty()) {
      return derivation;
    }
    term = next->front().result;
    derivation.push_back(std::move(next->front()));
  }
  return std::nullopt;
}

bool Evaluator::replays(const Witness& witness) {
  for (const Derivation& derivation : witness.derivations) {
    const Term* term = &witness.term;
    for (const Step& claimed : derivation) {
      const auto possible = steps(*term);
      const auto is_claimed = [&](const Step& step) {
        return step.axiom == claimed.axiom && step.position == claimed.position &&
               step.result == claimed.result;
      };
      if (!possible || std::none_of(possible->begin(), possible->end(), is_claimed)) {
        return false;
      }
      term = &claimed.result;
    }
  }
  return true;
}

bool Evaluator::is_error(const Term& result) const {
  return result.is_application() &&
         subject_.signature.symbol(result.symbol()).builtin == spec::Builtin::error &&
         result[0].is_literal();
}

/// What stands in a lazy argument is not looked at, here or below.
bool Evaluator::is_value(const Term& term) const {
  return spec::traverse(term, [&](const spec::Visit& visit) {
    if (is_lazy(subject_.signature, visit) || !visit.term.is_application()) {
      return spec::Next::skip;
    }
    return subject_.signature.symbol(visit.term.symbol()).kind == spec::SymbolKind::constructor
               ? spec::Next::descend
               : spec::Next::stop;
  });
}

bool Evaluator::differ(const Term& a, const Term& b, Difference wanted) const {
  const auto counts = [&](const Term& result) {
    return wanted == Difference::of_normal_forms || is_error(result) || is_value(result);
  };
  if (a == b || (is_error(a) && is_error(b)) || !counts(a) || !counts(b)) {
    return false;
  }
  std::vector<std::pair<const Term*, const Term*>> pending{{&a, &b}};
  while (!pending.empty()) {
    const auto [s, t] = pending.back();
    pending.pop_back();
    if (!same_head(*s, *t)) {
      return true;
    }
    for (std::size_t i = 0; i < s->arguments().size(); ++i) {
      if (!subject_.signature.symbol(s->symbol()).parameters[i].lazy) {
        pending.emplace_back(&(*s)[i], &(*t)[i]);
      }
    }
  }
  return false;
}

} // namespace imi::engine::checks
