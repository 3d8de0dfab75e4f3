#include "tools/imi/test/coverage.hpp"

#include "library/bundled.hpp"
#include "spec/traversal.hpp"

#include <fmt/core.h>

#include <set>
#include <sstream>

namespace imi::tool {

namespace {

/// The spec's file and the modules that it is made of. The prelude, and a language that it extends,
/// have tests of their own.
std::set<spec::SourcePtr> own_sources(const spec::Spec& spec) {
  std::set<spec::SourcePtr> own{spec.modules.back().source};
  std::set<std::size_t> foreign;
  for (std::size_t index = spec.modules.size() - 1; index-- > 0;) { // Importers come first.
    const spec::Module& module = spec.modules[index];
    std::istringstream text{std::string(module.source->text())};
    if (foreign.contains(index) || module.is_prelude || library::read_header(text).is_language) {
      foreign.insert(module.imports.begin(), module.imports.end());
    } else {
      own.insert(module.source);
    }
  }
  return own;
}

/// A test of terms uses a production by quoting it, or by naming its label.
std::vector<bool> symbols_in_tests(const spec::Spec& spec) {
  std::vector<bool> named(spec.signature.symbol_count());
  for (const spec::Test& test : spec.tests) {
    for (const spec::Term& term : {test.term, test.expected}) {
      if (term) {
        spec::for_each_symbol(term, [&](spec::SymbolId symbol) { named[symbol] = true; });
      }
    }
  }
  return named;
}

} // namespace

Coverage::Coverage(const spec::Spec& spec, const Profile& profile,
                   const std::vector<bool>& parsed) {
  const std::set<spec::SourcePtr> own = own_sources(spec);
  for (spec::AxiomId id = 0; id < spec.axioms.size(); ++id) {
    const spec::Axiom& axiom = spec.axioms[id];
    if (own.contains(axiom.location.source)) {
      ++axioms_.total;
      if (profile.count(id) == 0) {
        axioms_.unused.push_back({axiom.name, axiom.location});
      }
    }
  }
  const std::vector<bool> named = symbols_in_tests(spec);
  for (std::size_t index = 0; index < parsed.size(); ++index) {
    const spec::Production& production = spec.grammar.productions[index];
    const spec::Nonterminal& nonterminal = spec.grammar.nonterminals[production.nonterminal];
    if (nonterminal.is_generated || !own.contains(production.location.source)) {
      continue;
    }
    ++productions_.total;
    const bool has_label = production.action.is_application();
    if (!parsed[index] && !(has_label && named[production.action.symbol()])) {
      productions_.unused.push_back({has_label
                                         ? spec.signature.symbol(production.action.symbol()).name
                                         : "of " + nonterminal.name,
                                     production.location});
    }
  }
}

std::string Coverage::text() const {
  std::string text;
  for (const Tally* tally : {&axioms_, &productions_}) {
    for (const Unused& unused : tally->unused) {
      text += fmt::format("{}: no test uses the {} {}\n", line_text(unused.location), tally->kind,
                          unused.name);
    }
  }
  return text + fmt::format("the tests use {} of {} axioms and {} of {} productions\n",
                            axioms_.total - axioms_.unused.size(), axioms_.total,
                            productions_.total - productions_.unused.size(), productions_.total);
}

Json Coverage::json() const {
  Json json = Json::object();
  for (const Tally* tally : {&axioms_, &productions_}) {
    Json list = Json::array();
    for (const Unused& unused : tally->unused) {
      list.push(Json::object({{"name", unused.name}, {"location", to_json(unused.location)}}));
    }
    json.set(tally->kind + "s", Json::object({{"total", tally->total}, {"unused", list}}));
  }
  return json;
}

} // namespace imi::tool
