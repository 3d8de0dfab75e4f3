#include "library/export/excerpt.hpp"

#include "library/prelude.hpp"
#include "spec/traversal.hpp"

#include <fmt/core.h>

namespace imi::library {
namespace {

/// The symbols that can occur in a derivation, and the axioms whose left sides hold no others.
class Reachability {
public:
  explicit Reachability(const spec::Spec& spec)
      : spec_(spec), symbols_(spec.signature.symbol_count()), axioms_(spec.axioms.size()),
        waiting_(spec.signature.symbol_count()) {
    add(spec::false_symbol);
    add(spec::true_symbol);
  }

  void add(spec::SymbolId symbol) {
    if (!symbols_[symbol]) {
      symbols_[symbol] = true;
      const auto own = spec_.axioms_of(symbol);
      pending_.insert(pending_.end(), own.begin(), own.end());
      pending_.insert(pending_.end(), waiting_[symbol].begin(), waiting_[symbol].end());
    }
  }

  void add(const spec::Term& term) {
    spec::for_each_symbol(term, [&](spec::SymbolId symbol) { add(symbol); });
  }

  void close() {
    while (!pending_.empty()) {
      const spec::AxiomId id = pending_.back();
      pending_.pop_back();
      consider(id);
    }
  }

  [[nodiscard]] bool has_symbol(spec::SymbolId symbol) const { return symbols_[symbol]; }
  [[nodiscard]] bool has_axiom(spec::AxiomId axiom) const { return axioms_[axiom]; }

private:
  void consider(spec::AxiomId id) {
    axioms_[id] = !spec::any_subterm(spec_.axioms[id].left, [&](const spec::Term& part) {
      const bool is_missing = part.is_application() && !symbols_[part.symbol()];
      if (is_missing) {
        waiting_[part.symbol()].push_back(id);
      }
      return is_missing;
    });
    if (axioms_[id]) {
      for (const spec::Term& term : terms_of(spec_.axioms[id])) {
        add(term);
      }
    }
  }

  const spec::Spec& spec_;
  std::vector<bool> symbols_;
  std::vector<bool> axioms_;
  std::vector<std::vector<spec::AxiomId>> waiting_;
  std::vector<spec::AxiomId> pending_;
};

} // namespace

Excerpt::Excerpt(const spec::Spec& whole, std::vector<TermToReduce> given)
    : spec(whole), signature(whole.signature), terms(std::move(given)) {
  Reachability reached(spec);
  const bool is_whole = terms.empty();
  if (is_whole) {
    for (spec::SymbolId id = signature.first_declared_symbol(); id < signature.symbol_count();
         ++id) {
      const spec::Symbol& symbol = signature.symbol(id);
      if (symbol.kind == spec::SymbolKind::constructor || !is_in_prelude(spec, symbol.location)) {
        reached.add(id);
      }
    }
    for (const spec::Term& term : spec.terms) {
      terms.push_back({term, spec.modules.empty() ? nullptr : spec.modules.back().source});
    }
  }
  for (const TermToReduce& root : terms) {
    reached.add(root.term);
  }
  reached.close();

  for (spec::AxiomId id = 0; id < spec.axioms.size(); ++id) {
    if (reached.has_axiom(id)) {
      axioms.push_back(&spec.axioms[id]);
    }
  }
  for (spec::SymbolId id = signature.first_declared_symbol(); id < signature.symbol_count(); ++id) {
    if (reached.has_symbol(id)) {
      symbols.push_back(id);
      sorts.insert(signature.symbol(id).result);
      for (const spec::Parameter& parameter : signature.symbol(id).parameters) {
        sorts.insert(parameter.sort);
      }
    }
  }
}

std::vector<spec::Term> terms_of(const spec::Axiom& axiom) {
  std::vector<spec::Term> terms{axiom.left};
  for (const spec::Condition& condition : axiom.conditions) {
    terms.insert(terms.end(), {condition.subject, condition.pattern});
  }
  terms.push_back(axiom.right);
  return terms;
}

void Gaps::report(const std::string& feature, spec::Location location) {
  if (reported_.insert(feature).second) {
    diagnostics_.error(std::move(location), fmt::format("{} cannot express {}", format_, feature));
  }
}

void Gaps::report(const spec::Signature& signature, const spec::Term& term,
                  const spec::SourcePtr& source) {
  const spec::SortId sort = spec::sort_of(signature, term);
  report(term.is_literal() ? "the built-in sort " + signature.sort(sort).name
                           : fmt::format("the built-in `{}`", signature.symbol(term.symbol()).name),
         {source, term.span()});
}

} // namespace imi::library
