#pragma once

#include "spec/axiom.hpp"
#include "spec/substitution.hpp"
#include "spec/traversal.hpp"

#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

namespace imi::engine::checks::termination {

using spec::SymbolId;
using spec::Term;
using spec::VariableId;

/// The methods here recurse on terms. Deeper axioms get the verdict `unknown`, and what is derived
/// from axioms is dropped when it passes a size below this.
inline constexpr std::size_t max_axiom_depth = 1000;

struct Call;

/// A rewrite rule without conditions, or a dependency pair.
struct Rule {
  Term left;
  Term right;
  std::optional<spec::AxiomId> axiom{}; ///< What it stems from.
  spec::Position position{};            ///< Of a pair's call, in the axiom's right side.
  std::shared_ptr<const Call> call{};   ///< What a pair of an .imi spec stands for.
  bool is_derived = false;              ///< Its variables are no longer the axiom's.

  [[nodiscard]] VariableId variable_bound() const;
  /// With its variables moved up by `offset`.
  [[nodiscard]] Rule shifted(VariableId offset) const;
  /// A rule of the same origin, with its variables numbered from 0 in order of occurrence.
  [[nodiscard]] Rule derive(const Term& new_left, const Term& new_right) const;
};

/// Whether two terms have different symbols at some position, so that no instances are equal.
bool clash(const Term& a, const Term& b);
/// Whether two terms unify when renamed apart.
bool unify_apart(const Term& a, const Term& b);
bool has_subterm(const Term& term, const Term& part);
/// The variables 0 to `count` - 1.
std::vector<Term> distinct_variables(std::size_t count);
/// Like for_each_position, but only outside lazy arguments.
void for_each_active_position(
    const spec::Signature& signature, const Term& term,
    const std::function<void(const Term&, const spec::Position&)>& action);

/// What a variable may stand for.
enum class Variables : std::uint8_t { any_terms, normal_forms };

/// Rules, indexed by the root of their left sides.
class RuleSet {
public:
  explicit RuleSet(std::vector<Rule> rules);

  [[nodiscard]] const std::vector<Rule>& all() const { return rules_; }
  [[nodiscard]] const Rule& operator[](std::size_t index) const { return rules_[index]; }
  [[nodiscard]] std::span<const std::size_t> rooted_at(SymbolId symbol) const;
  /// The rules whose left side unifies with a term that is not a variable.
  [[nodiscard]] std::vector<std::size_t> unifying(const Term& term) const;
  [[nodiscard]] bool is_normal(const Term& term) const;
  /// Each rule read from right to left.
  [[nodiscard]] RuleSet reversed() const;

  /// The part of a term that no rewriting of its instances can change: each subterm that may be
  /// rewritten at its root gives way to a new variable, numbered from `fresh`. This is TCAP for
  /// any terms and ICAP for normal forms (Giesl, Thiemann and Schneider-Kamp, 2005).
  [[nodiscard]] Term cap(const Term& term, Variables variables, VariableId& fresh) const;
  /// The same, but the root stays.
  [[nodiscard]] Term cap_below(const Term& term, Variables variables, VariableId& fresh) const;
  [[nodiscard]] Term cap_below(const Term& term, Variables variables) const;

private:
  std::vector<Rule> rules_;
  std::unordered_map<SymbolId, std::vector<std::size_t>> by_root_;
  bool rewrites_anything_ = false; ///< Some left side is a variable.
};

} // namespace imi::engine::checks::termination
