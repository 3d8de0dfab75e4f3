#pragma once

#include "spec/spec.hpp"
#include "spec/substitution.hpp"
#include "spec/traversal.hpp"

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

/// Confluence of plain rewrite systems: no conditions and no strategy, on open terms.
namespace imi::engine::checks::confluence {

using spec::Term;
using RuleId = std::uint32_t;

/// The searches leave out larger terms. This also bounds every recursion in this folder.
inline constexpr std::size_t max_term_size = 400;

struct Rule {
  Term left;
  Term right;

  /// Numbers the variables in order of occurrence, so that variants are equal.
  static Rule canonical(const Term& left, const Term& right);
  bool operator==(const Rule&) const = default;
};

/// Numbers the variables in order of occurrence.
Term canonical(const Term& term);

struct Rewrite {
  Term result;
  spec::Position position;
  RuleId rule = 0;
};

class Trs {
public:
  explicit Trs(std::vector<Rule> rules);
  /// A rule has the number of its axiom.
  explicit Trs(const spec::Spec& spec);

  [[nodiscard]] const std::vector<Rule>& rules() const { return rules_; }
  [[nodiscard]] const Rule& operator[](RuleId id) const { return rules_[id]; }
  /// The rules whose left side has the term's head.
  [[nodiscard]] std::span<const RuleId> rules_for(const Term& term) const;
  [[nodiscard]] Trs without(RuleId id) const;
  [[nodiscard]] bool is_left_linear() const;
  [[nodiscard]] bool is_linear() const;
  /// Whether no side of a rule is larger than max_term_size.
  [[nodiscard]] bool is_small() const;

  /// Outermost first, then from the left.
  [[nodiscard]] std::vector<Rewrite> rewrites(const Term& term) const;
  /// By innermost steps. Null if that takes more than `max_steps`, or the term grows huge.
  [[nodiscard]] Term normal_form(Term term, std::size_t max_steps = 2'000) const;
  /// Whether one multistep, which may contract nested redexes, leads from one term to the other.
  [[nodiscard]] bool develops(const Term& from, const Term& to) const;

private:
  std::vector<Rule> rules_;
  std::unordered_map<spec::SymbolId, std::vector<RuleId>> by_head_;
};

/// The first reducts of a term, breadth first. The term itself is number 0.
class Reducts {
public:
  struct Node {
    Rewrite arrival; ///< The step that first gave this term.
    std::size_t parent = 0;
    std::vector<std::size_t> successors{};
  };

  Reducts(const Trs& trs, const Term& term, std::size_t max_count);

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const Node& node(std::size_t index) const { return nodes_[index]; }
  [[nodiscard]] const Term& operator[](std::size_t index) const {
    return nodes_[index].arrival.result;
  }
  [[nodiscard]] bool contains(const Term& term) const { return index_.contains(term); }
  /// The first reduct that the other has too, or null.
  [[nodiscard]] Term first_common(const Reducts& other) const;
  [[nodiscard]] std::vector<Rewrite> path_to(std::size_t index) const;

private:
  std::vector<Node> nodes_;
  std::unordered_map<Term, std::size_t, spec::TermHash> index_;
};

/// A common reduct that a short search finds, or null.
Term common_reduct(const Trs& trs, const Term& a, const Term& b);

} // namespace imi::engine::checks::confluence
