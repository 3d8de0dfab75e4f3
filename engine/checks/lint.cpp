#include "engine/checks/lint.hpp"

#include "engine/checks/completeness/coverage.hpp"
#include "engine/checks/pattern_index.hpp"
#include "spec/print.hpp"
#include "spec/substitution.hpp"

#include <algorithm>

namespace imi::engine::checks {

using spec::Axiom;
using spec::Term;

namespace {

using AllowedWarnings = std::vector<std::string>;

class Linter {
public:
  Linter(const Subject& subject, const Budget& budget)
      : subject_(subject), spec_(subject.spec), budget_(budget), coverage_(subject),
        encoder_(subject, Range::normal_forms) {}

  std::vector<spec::Diagnostic> warnings;

  void check_axioms() {
    const std::vector<bool> used = used_operations();
    for (spec::SymbolId id = 0; id < subject_.signature.symbol_count(); ++id) {
      const auto axioms = spec_.axioms_of(id);
      if (!axioms.empty() && !used[id] && is_in_main_file(subject_.signature.symbol(id).location)) {
        warn(spec_.axioms[axioms.front()], "unused-axiom",
             "nothing that is run or tested uses " + subject_.signature.symbol(id).name);
      }
    }
    const PatternIndex index(spec_.axioms);
    const auto turn = [&](spec::AxiomId id) { return std::pair(spec_.axioms[id].otherwise, id); };
    for (spec::AxiomId id = 0; id < spec_.axioms.size() && !budget_.exhausted(); ++id) {
      std::vector<spec::AxiomId> earlier = index.unifiable_with(spec_.axioms[id].left);
      std::erase_if(earlier, [&](spec::AxiomId other) { return turn(other) >= turn(id); });
      check_axiom(spec_.axioms[id], earlier);
    }
  }

  void check_nonterminals() {
    const std::vector<bool> reachable = reachable_nonterminals();
    const std::vector<bool> productive = productive_nonterminals();
    for (std::size_t id = 0; id < reachable.size(); ++id) {
      const spec::Nonterminal& nonterminal = spec_.grammar.nonterminals[id];
      const auto report = [&](const char* code, const char* message) {
        if (!nonterminal.is_generated && !allows(nonterminal.allowed_warnings, code)) {
          add({spec::Severity::warning, nonterminal.location, nonterminal.name + message}, code);
        }
      };
      if (!productive[id]) {
        report("unproductive-nonterminal", " derives no text: each production leads to another");
      } else if (!reachable[id]) {
        report("unreachable-nonterminal", " cannot be reached from the start symbol");
      }
    }
  }

  void check_ambiguity(const AmbiguitySearch& find_ambiguity) {
    constexpr const char* code = "ambiguous-grammar";
    const std::optional<spec::Diagnostic> found = find_ambiguity(budget_);
    const auto& productions = spec_.grammar.productions;
    const auto silences = [&](const spec::Production& production) {
      return production.location.source == found->location.source &&
             production.location.span == found->location.span &&
             allows(spec_.grammar.nonterminals[production.nonterminal].allowed_warnings, code);
    };
    if (found && std::none_of(productions.begin(), productions.end(), silences)) {
      add(*found, code);
    }
  }

private:
  static bool allows(const AllowedWarnings& allowed, std::string_view code) {
    return std::find(allowed.begin(), allowed.end(), code) != allowed.end();
  }

  [[nodiscard]] bool is_in_main_file(const spec::Location& location) const {
    return !spec_.modules.empty() && location.source == spec_.modules.back().source;
  }

  void add(spec::Diagnostic warning, std::string code) {
    warning.code = std::move(code);
    warnings.push_back(std::move(warning));
  }

  void warn(const Axiom& axiom, const std::string& code, std::string message) {
    if (!allows(axiom.allowed_warnings, code) &&
        !allows(subject_.signature.symbol(axiom.left.symbol()).allowed_warnings, code)) {
      add({spec::Severity::warning, axiom.location, std::move(message)}, code);
    }
  }

  /// A spec without `run` is a library, all of which is there to be used.
  [[nodiscard]] std::vector<bool> used_operations() const {
    if (!spec_.run) {
      return std::vector<bool>(subject_.signature.symbol_count(), true);
    }
    std::vector<spec::SymbolId> roots{*spec_.run};
    const auto add_roots = [&](const Term& term) {
      if (term) {
        spec::for_each_symbol(term, [&](spec::SymbolId id) { roots.push_back(id); });
      }
    };
    for (const spec::Test& test : spec_.tests) {
      add_roots(test.term);
      add_roots(test.expected);
    }
    for (const Axiom& law : spec_.laws) {
      law.for_each_pattern(add_roots);
      law.for_each_evaluated(add_roots);
    }
    std::for_each(spec_.terms.begin(), spec_.terms.end(), add_roots);
    return subject_.traits.used_from(std::move(roots));
  }

  void check_axiom(const Axiom& axiom, std::span<const spec::AxiomId> earlier) {
    if (never_holds(axiom)) {
      warn(axiom, "unused-axiom", "the conditions of " + axiom.name + " never hold");
    } else if (is_shadowed(axiom, earlier)) {
      warn(axiom, "shadowed-axiom",
           axiom.name + " is never applied: the axioms tried before it cover all its cases");
    }
    if (const Term call = non_compositional_call(axiom)) {
      warn(axiom, "not-compositional",
           axiom.name + " is not compositional: the phrase in " +
               spec::to_brief_text(subject_.signature, call, axiom.variables) +
               " is not a part of the one being defined");
    }
  }

  bool never_holds(const Axiom& axiom) {
    if (axiom.conditions.empty() || !encoder_.start(axiom.left)) {
      return false;
    }
    return encoder_.check(encoder_.conditions(axiom.conditions).holds, budget_) ==
           smt::Satisfiability::unsatisfiable;
  }

  bool is_shadowed(const Axiom& axiom, std::span<const spec::AxiomId> earlier) {
    if (earlier.empty() || !has_constructor_patterns(subject_.signature, axiom)) {
      return false;
    }
    const auto gaps = coverage_.gaps(axiom.left, earlier, 1, budget_);
    return gaps && gaps->empty();
  }

  /// A call of a semantic function on other than a part of the phrase. The whole phrase may be
  /// handed to another semantic function.
  [[nodiscard]] Term non_compositional_call(const Axiom& axiom) const {
    const auto is_semantic_call = [&](const Term& term) {
      return !term.arguments().empty() && subject_.signature.symbol(term.symbol()).is_semantic;
    };
    Term found;
    const auto examine = [&](const Term& call) {
      if (found || !is_semantic_call(call)) {
        return;
      }
      const Term& phrase = axiom.left[0];
      const bool is_part =
          call[0] == phrase
              ? call.symbol() != axiom.left.symbol()
              : spec::any_subterm(phrase, [&](const Term& t) { return t == call[0]; });
      found = is_part ? Term() : call;
    };
    if (is_semantic_call(axiom.left)) {
      axiom.for_each_evaluated([&](const Term& term) { spec::for_each_subterm(term, examine); });
    }
    return found;
  }

  [[nodiscard]] std::vector<bool> reachable_nonterminals() const {
    std::vector<bool> reached(spec_.grammar.nonterminals.size());
    reached[spec_.grammar.start] = true;
    for (bool changed = true; std::exchange(changed, false);) {
      for (const spec::Production& production : spec_.grammar.productions) {
        for (const spec::GrammarSymbol& symbol : production.symbols) {
          if (symbol.kind == spec::GrammarSymbol::Kind::nonterminal &&
              reached[production.nonterminal] && !reached[symbol.index]) {
            reached[symbol.index] = changed = true;
          }
        }
      }
    }
    return reached;
  }

  [[nodiscard]] std::vector<bool> productive_nonterminals() const {
    std::vector<bool> productive(spec_.grammar.nonterminals.size());
    const auto derives_text = [&](const spec::GrammarSymbol& symbol) {
      return symbol.kind != spec::GrammarSymbol::Kind::nonterminal || productive[symbol.index];
    };
    for (bool changed = true; std::exchange(changed, false);) {
      for (const spec::Production& production : spec_.grammar.productions) {
        if (!productive[production.nonterminal] &&
            std::all_of(production.symbols.begin(), production.symbols.end(), derives_text)) {
          productive[production.nonterminal] = changed = true;
        }
      }
    }
    return productive;
  }

  const Subject& subject_;
  const spec::Spec& spec_;
  const Budget& budget_;
  Coverage coverage_;
  Encoder encoder_;
};

} // namespace

std::vector<spec::Diagnostic> lint(const Subject& subject, const AmbiguitySearch& find_ambiguity,
                                   const Budget& budget) {
  Linter linter(subject, budget);
  linter.check_axioms();
  if (!subject.spec.grammar.empty()) {
    linter.check_nonterminals();
    if (find_ambiguity) {
      linter.check_ambiguity(find_ambiguity);
    }
  }
  return std::move(linter.warnings);
}

} // namespace imi::engine::checks
