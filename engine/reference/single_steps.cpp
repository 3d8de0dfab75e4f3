#include "engine/reference/single_steps.hpp"

#include "engine/reference/matcher.hpp"
#include "engine/reference/pending.hpp"
#include "engine/reference/reference_rewriter.hpp"
#include "spec/substitution.hpp"

namespace imi::engine {

using reference::Answer;
using spec::Builtin;
using spec::Term;

/// Finds the steps of one term, from the leaves up.
class Stepper::Search {
public:
  Search(Stepper& stepper, Term root)
      : stepper_(stepper), spec_(stepper.spec_), root_(std::move(root)), matcher_(spec_) {}

  SingleSteps run(Positions positions) && {
    spec::traverse(
        root_,
        [&](const spec::Visit& visit) {
          if (!visit.term.is_application() ||
              (positions == Positions::active && !is_active(visit))) {
            return spec::Next::skip;
          }
          if (visit.parent != nullptr) {
            position_.push_back(visit.index);
          }
          arguments_are_normal_.push_back(true);
          return spec::Next::descend;
        },
        [&](const spec::Visit& visit) { leave(visit); });
    return std::move(found_);
  }

private:
  [[nodiscard]] Builtin builtin_at(const Term& term) const {
    return reference::builtin_at(spec_.signature, term);
  }
  [[nodiscard]] bool is_error(const Term& term) const {
    return builtin_at(term) == Builtin::error && term[0].is_literal();
  }
  [[nodiscard]] Term error_term(std::string text) const {
    return Term::apply(spec_.signature.builtin(Builtin::error), {Term::string(std::move(text))});
  }
  [[nodiscard]] bool is_active(const spec::Visit& visit) const {
    return visit.parent == nullptr ||
           !spec_.signature.symbol(visit.parent->symbol()).parameters[visit.index].lazy ||
           (visit.index == 0 && builtin_at(*visit.parent) == Builtin::catch_error);
  }

  void leave(const spec::Visit& visit) {
    is_redex_ = false;
    contract(visit.term);
    const bool is_normal = arguments_are_normal_.back() && !is_redex_;
    arguments_are_normal_.pop_back();
    if (visit.parent != nullptr) {
      position_.pop_back();
      if (!is_normal && is_active(visit)) {
        arguments_are_normal_.back() = false;
      }
    }
  }

  void add(Term contractum, std::optional<spec::AxiomId> axiom = {}) {
    is_redex_ = true;
    found_.steps.push_back(
        {axiom, position_, spec::replace_at(root_, position_, std::move(contractum))});
  }

  void give_up() {
    is_redex_ = true;
    found_.complete = false;
  }

  void contract(const Term& term) {
    const spec::Symbol& symbol = spec_.signature.symbol(term.symbol());
    for (std::size_t index = 0; index < symbol.arity(); ++index) {
      if (!symbol.parameters[index].lazy && is_error(term[index])) {
        return add(term[index]);
      }
    }
    switch (symbol.builtin) {
    case Builtin::none:
      return apply_axioms(term);
    case Builtin::conditional:
    case Builtin::conjunction:
    case Builtin::disjunction:
      return choose_branch(term);
    case Builtin::catch_error:
      return apply_catch(term);
    case Builtin::error:
    case Builtin::caught:
      return;
    default:
      return apply_strict_builtin(term);
    }
  }

  void apply_axioms(const Term& call) {
    bool others_fail = arguments_are_normal_.back();
    for (const spec::AxiomId id : spec_.axioms_of(call.symbol())) {
      if (!spec_.axioms[id].otherwise) {
        others_fail = apply_axiom(id, call) == Answer::no && others_fail;
      } else if (others_fail) {
        apply_axiom(id, call);
      }
    }
  }

  Answer apply_axiom(spec::AxiomId id, const Term& call) {
    const spec::Axiom& axiom = spec_.axioms[id];
    spec::Substitution bindings(axiom.variables.size());
    Answer answer = matcher_.match(axiom.left.arguments(), call.arguments(), bindings);
    for (const spec::Condition& condition : axiom.conditions) {
      if (answer != Answer::yes) {
        break;
      }
      Outcome value = stepper_.rewriter_->normalize(spec::substitute(condition.subject, bindings));
      if (value.stop == Stop::error) {
        add(error_term(std::move(value.text)), id);
        return Answer::yes;
      }
      if (value.stop != Stop::normal_form) {
        give_up();
        return Answer::maybe;
      }
      answer = matcher_.match(condition.pattern, value.term, bindings);
    }
    if (answer == Answer::yes) {
      add(spec::substitute(axiom.right, bindings), id);
    }
    return answer;
  }

  void choose_branch(const Term& term) {
    const bool holds = term[0].has_head(spec::true_symbol);
    if (!holds && !term[0].has_head(spec::false_symbol)) {
      return;
    }
    if (builtin_at(term) == Builtin::conditional) {
      add(term[holds ? 1 : 2]);
    } else {
      add(term[holds == (builtin_at(term) == Builtin::conjunction) ? 1 : 0]);
    }
  }

  void apply_catch(const Term& term) {
    if (is_error(term[0])) {
      add(with_caught(term[1], term[0][0]));
    } else if (arguments_are_normal_.back() && !reference::may_rewrite(spec_.signature, term[0])) {
      add(term[0]);
    }
  }

  [[nodiscard]] Term with_caught(const Term& handler, const Term& text) const {
    reference::SpansOfNodes unused;
    const Term marked = reference::mark_input(spec_, handler, unused);
    return reference::suspend(spec_.signature, marked, {}, text);
  }

  void apply_strict_builtin(const Term& term) {
    if (!arguments_are_normal_.back()) {
      return;
    }
    Outcome outcome = reference::apply_builtin(spec_.signature, term.symbol(), term.arguments(),
                                               stepper_.settings_);
    if (outcome.stop == Stop::normal_form) {
      add(std::move(outcome.term));
    } else if (outcome.stop == Stop::error) {
      add(error_term(std::move(outcome.text)));
    } else if (outcome.stop != Stop::stuck) {
      give_up();
    }
  }

  Stepper& stepper_;
  const spec::Spec& spec_;
  Term root_;
  reference::Matcher matcher_;
  spec::Position position_;
  std::vector<bool> arguments_are_normal_; ///< So far, for each node on the path.
  bool is_redex_ = false;
  SingleSteps found_;
};

Stepper::Stepper(const spec::Spec& spec, Settings settings)
    : spec_(spec), settings_(std::move(settings)) {
  settings_.on_stuck = OnStuck::keep;
  rewriter_ = make_reference_rewriter(spec, settings_);
}

SingleSteps Stepper::steps(const Term& term, Positions positions) {
  return Search(*this, term).run(positions);
}

} // namespace imi::engine
