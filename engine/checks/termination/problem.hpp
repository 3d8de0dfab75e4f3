#pragma once

#include "engine/checks/termination/rules.hpp"
#include "spec/spec.hpp"

#include <string>

namespace imi::engine::checks::termination {

/// A spec's symbols, and those that a proof adds to them.
class Vocabulary {
public:
  explicit Vocabulary(const spec::Spec& spec) : spec_(spec), signature_(spec.signature) {}

  [[nodiscard]] const spec::Signature& signature() const { return signature_; }
  [[nodiscard]] const std::string& name(SymbolId symbol) const {
    return signature_.symbol(symbol).name;
  }
  [[nodiscard]] std::size_t arity(SymbolId symbol) const {
    return signature_.symbol(symbol).arity();
  }

  SymbolId add(std::string name, std::size_t arity);
  /// `f#(...)` for `f(...)`: the call itself, as opposed to its result.
  Term marked(const Term& call);

  [[nodiscard]] std::string text(const Rule& rule) const;
  /// The first few, and how many more there are.
  [[nodiscard]] std::string text(std::span<const Rule> rules) const;
  /// Of the first that stems from an axiom.
  [[nodiscard]] spec::Location location(std::span<const Rule> rules) const;

private:
  const spec::Spec& spec_;
  spec::Signature signature_;
  std::unordered_map<SymbolId, SymbolId> marks_;
};

/// How the rules lead from one pair's call to the next pair's left side.
enum class Strategy : std::uint8_t {
  any_order,
  innermost,
  /// The rules allow more than really happens, as their conditions were dropped. Methods that rely
  /// on a rule being applied, or on counting its steps, do not hold.
  approximate,
};

/// The question whether there is an endless chain of calls (Arts and Giesl, 2000): instances of
/// pairs, each call of which the rules rewrite, below its root, to the next left side. The
/// arguments of the calls terminate.
struct Problem {
  std::vector<Rule> pairs;
  std::shared_ptr<const RuleSet> rules;
  Strategy strategy = Strategy::any_order;
  /// Under the innermost strategy, the rules before any were removed. They define normal forms.
  std::shared_ptr<const RuleSet> redexes{};

  [[nodiscard]] Variables variables() const {
    return strategy == Strategy::innermost ? Variables::normal_forms : Variables::any_terms;
  }
  /// Whether an instance of the term can be a left side in a chain.
  [[nodiscard]] bool admits(const Term& left) const {
    return strategy != Strategy::innermost || redexes->is_normal(left);
  }
  [[nodiscard]] Problem with_pairs(std::vector<Rule> other) const {
    return {std::move(other), rules, strategy, redexes};
  }
};

/// One step of a proof: if no problem of `rest` has an endless chain, the given one has none.
struct Simplification {
  std::vector<Problem> rest;
  std::string method;        ///< Its name, for the summary.
  std::vector<Rule> settled; ///< The pairs and rules that it is about.
  std::string argument;      ///< What holds of them.
};

/// Moves the rules whose flag is set to the end of `taken`, and gives the others.
std::vector<Rule> split_off(const std::vector<Rule>& rules, const std::vector<bool>& flags,
                            std::vector<Rule>& taken);

/// Adds a pair for each call in `term`, outside lazy arguments, that `rule` makes.
void add_dependency_pairs(const Rule& rule, const Term& term, const RuleSet& rules,
                          Vocabulary& vocabulary, std::vector<Rule>& pairs);
Problem dependency_pairs(std::vector<Rule> rules, Vocabulary& vocabulary);

} // namespace imi::engine::checks::termination
