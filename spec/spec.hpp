#pragma once

#include "spec/axiom.hpp"
#include "spec/grammar.hpp"
#include "spec/signature.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace imi::spec {

enum class Format : std::uint8_t { imi, rec, ari, lbnf };

struct Module {
  std::string name; ///< With its arguments, if any: `List(INT)`.
  SourcePtr source;
  std::vector<std::size_t> imports{}; ///< Indices into Spec::modules.
  bool is_prelude = false;
};

/// Either a term and the term whose normal form it must have, or a program and what it prints.
struct Test {
  std::string name;
  Location location;
  Term term{};
  Term expected{};
  std::optional<Location> program{}; ///< The program's text, inside the spec.
  std::string input{};
  std::string output{};
  std::optional<std::string> failure{}; ///< Part of the message that it must fail with.
};

/// A sort-checked spec with all its imports merged. A reader fills the fields and calls finish().
class Spec {
public:
  std::string name;
  Format format = Format::imi;
  std::vector<std::string> extensions;
  std::vector<Module> modules; ///< Imports first; the file that was asked for is last.
  Signature signature;
  Grammar grammar;
  std::vector<Axiom> axioms; ///< In file order, imports first.
  /// ARI rules that no engine can run: the left side is a variable, or lacks one of the right's.
  std::vector<Axiom> improper_rules;
  std::vector<Axiom> laws;
  std::vector<Test> tests;
  std::vector<Term> terms; ///< What `imi reduce` reduces when given none.
  /// The unary operation that `run p = ...` defines, from a program to what is printed.
  std::optional<SymbolId> run;

  /// Names the unnamed axioms and works out the facts below. Call it again after any change.
  void finish();

  /// In the order that the engine tries them: file order, `otherwise` axioms last.
  [[nodiscard]] std::span<const AxiomId> axioms_of(SymbolId symbol) const {
    return facts_[symbol].axioms;
  }
  /// Whether rewriting a call may read, write or call an external operation, in its own axioms
  /// or in those they use. If the spec has an effect in any lazy argument, then evaluating a
  /// variable that was bound at a lazy position counts as one too.
  [[nodiscard]] bool has_effects(SymbolId symbol) const { return facts_[symbol].has_effects; }
  /// Whether `imi run` lets a call stay unrewritten: the operation is partial, or occurs inside a
  /// pattern.
  [[nodiscard]] bool may_stay(SymbolId symbol) const { return facts_[symbol].may_stay; }
  /// Whether a constructor's nodes remember a place in the program. Those of a syntax sort do. So
  /// do denotations: the constructors written on the right side of an equation of a unary
  /// semantic function, whose sort is the declared result sort of some unary semantic function.
  [[nodiscard]] bool is_located(SymbolId symbol) const { return facts_[symbol].is_located; }

private:
  struct SymbolFacts {
    std::vector<AxiomId> axioms;
    bool has_effects = false;
    bool may_stay = false;
    bool is_located = false;
  };

  void find_effects();
  void find_staying_operations();
  void find_located_constructors();

  std::vector<SymbolFacts> facts_;
};

} // namespace imi::spec
