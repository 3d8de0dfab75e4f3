#include "engine/reference/pending.hpp"

#include "engine/reference/rebuild.hpp"

#include <algorithm>
#include <unordered_map>

namespace imi::engine::reference {

using spec::Term;

namespace {

bool is_constructor(const spec::Signature& signature, const Term& application) {
  return signature.symbol(application.symbol()).kind == spec::SymbolKind::constructor;
}

class AxiomMarker {
public:
  AxiomMarker(const spec::Spec& spec, const spec::Axiom& axiom) : spec_(spec) {
    for (const spec::Condition& condition : axiom.conditions) {
      count(condition.subject);
    }
    count(axiom.right);
  }

  Term mark(const Term& term) {
    return rebuild(
        term, [&](const spec::Visit& visit) { return subterms_[visit.term].marked; },
        [&](const Term& node, std::span<const Term> arguments) {
          return subterms_[node].marked = mark_node(node, arguments);
        });
  }

private:
  struct Subterm {
    std::size_t occurrences = 0;
    bool needs_caught = false; ///< Its value depends on which handler it stands in.
    Term marked;
  };

  void count(const Term& term) {
    spec::traverse(term, [&](const spec::Visit& visit) {
      return ++subterms_[visit.term].occurrences == 1 ? spec::Next::descend : spec::Next::skip;
    });
  }

  bool needs_caught(const Term& node) {
    const spec::Builtin builtin = builtin_at(spec_.signature, node);
    const auto outside_handlers =
        builtin == spec::Builtin::catch_error ? node.arguments().first(1) : node.arguments();
    return builtin == spec::Builtin::caught ||
           std::ranges::any_of(outside_handlers, [&](const Term& argument) {
             return subterms_[argument].needs_caught;
           });
  }

  Term mark_node(const Term& node, std::span<const Term> arguments) {
    Subterm& subterm = subterms_[node];
    subterm.needs_caught = needs_caught(node);
    const spec::Span mark =
        subterm.occurrences > 1 && !subterm.needs_caught ? repeated_mark : pending_mark;
    if (node.is_variable()) {
      return Term::variable(node.variable_id(), mark);
    }
    if (node.is_literal() ||
        (is_constructor(spec_.signature, node) && !spec_.is_located(node.symbol()) &&
         std::ranges::none_of(arguments, is_pending))) {
      return node;
    }
    return Term::apply(node.symbol(), arguments, mark);
  }

  const spec::Spec& spec_;
  std::unordered_map<Term, Subterm, spec::TermHash> subterms_;
};

} // namespace

MarkedAxiom mark_axiom(const spec::Spec& spec, const spec::Axiom& axiom) {
  AxiomMarker marker(spec, axiom);
  MarkedAxiom marked;
  for (const spec::Condition& condition : axiom.conditions) {
    marked.subjects.push_back(marker.mark(condition.subject));
  }
  marked.right = marker.mark(axiom.right);
  return marked;
}

Term mark_input(const spec::Spec& spec, const Term& term, SpansOfNodes& displaced) {
  // A shared term may be exponentially large as a tree, so its big shared nodes are marked once.
  const auto is_memorable = [](const Term& node) { return node.size() > 32 && node.is_shared(); };
  std::unordered_map<const void*, Term> done;
  const auto enter = [&](const spec::Visit& visit) {
    const Term& node = visit.term;
    if (!node.is_application()) {
      return node;
    }
    return is_memorable(node) ? done[node.identity()] : Term();
  };
  const auto leave = [&](const Term& node, std::span<const Term> arguments) {
    const bool memorable = is_memorable(node);
    const bool is_value = is_constructor(spec.signature, node) && !is_pending(node) &&
                          std::ranges::none_of(arguments, is_pending);
    Term marked = is_value ? node : Term::apply(node.symbol(), arguments, pending_mark);
    if (!is_value && spec.is_located(node.symbol())) {
      displaced[marked.identity()] = node.span().known() ? node.span() : spec::Span{};
    }
    if (memorable) {
      done[node.identity()] = marked;
    }
    return marked;
  };
  return rebuild(term, enter, leave);
}

Term suspend(const spec::Signature& signature, const Term& marked, std::span<const Term> bindings,
             const Term& caught) {
  const auto is_catch = [&](const Term& node) {
    return builtin_at(signature, node) == spec::Builtin::catch_error;
  };
  int inner_handlers = 0; // These have a `caught` of their own.
  std::unordered_map<const void*, Term> repeated;
  const auto enter = [&](const spec::Visit& visit) {
    const Term& node = visit.term;
    inner_handlers += visit.index == 1 && is_catch(*visit.parent) ? 1 : 0;
    if (!is_pending(node) || (node.is_ground() && !caught)) {
      return node;
    }
    if (node.is_variable()) {
      return bindings[node.variable_id()];
    }
    if (caught && inner_handlers == 0 && builtin_at(signature, node) == spec::Builtin::caught) {
      return caught;
    }
    return is_repeated(node) ? repeated[node.identity()] : Term();
  };
  const auto leave = [&](const Term& node, std::span<const Term> arguments) {
    inner_handlers -= is_catch(node) ? 1 : 0;
    Term suspended = Term::apply(node.symbol(), arguments, node.span());
    if (is_repeated(node)) {
      repeated[node.identity()] = suspended;
    }
    return suspended;
  };
  return rebuild(marked, enter, leave);
}

} // namespace imi::engine::reference
