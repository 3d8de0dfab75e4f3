#pragma once

#include "spec/notation/quotations.hpp"
#include "spec/notation/scope.hpp"

#include <optional>
#include <span>
#include <vector>

namespace imi::spec::notation {

constexpr bool is_order_test(Builtin code) {
  return code == Builtin::less || code == Builtin::less_equal || code == Builtin::greater ||
         code == Builtin::greater_equal;
}

/// Of two ways to read a term, the cheaper is meant. The fields are in order of weight.
struct Cost {
  std::uint32_t hidden_builtins = 0;     ///< Used although a declared symbol has the name.
  std::uint32_t checked_differences = 0; ///< `-` on NAT, which may fail.
  std::uint32_t conversions = 0;         ///< Between NAT and INT.
  std::size_t quoted_nodes = 0;          ///< So a quotation climbs no needless chain production.

  Cost& operator+=(const Cost& other);
  bool operator==(const Cost&) const = default;
  bool operator<(const Cost& other) const;
};

/// The ways in which an expression can be sorted, and the choice among them.
///
/// Overloading is resolved in two passes, as in Ada. Going up, a node gets one reading for each
/// symbol that fits some reading of each argument. Going down, the wanted sort picks the cheapest
/// reading, which in turn says what is wanted of the arguments. Readings are never multiplied out.
class Readings {
public:
  enum class Role : std::uint8_t { term, pattern };
  struct Context {
    Scope& scope;
    AxiomVariables& variables;
    Quotations& quotations;
  };

  /// The first pass. `likely_sorts` guides a quotation at the root.
  Readings(const Context& context, const Expression& expression, Role role,
           std::span<const SortId> likely_sorts = {});

  /// Then nothing else may be asked, and an error has been reported.
  [[nodiscard]] bool failed() const { return failed_; }
  [[nodiscard]] Span span() const { return expression_.span(); }
  /// Each once. `any_sort` fits everywhere.
  [[nodiscard]] std::vector<SortId> sorts() const { return sorts_of(expression_.root()); }
  [[nodiscard]] std::optional<Cost> cost_as(SortId wanted) const;
  /// Whether the cheapest readings differ in sort.
  [[nodiscard]] bool is_ambiguous_in_sort() const;
  /// Drops the readings whose head is not an operation, unless that is all of them.
  void prefer_operations();

  /// The second pass. Requires that the sort fits. Null if the expression is ambiguous.
  SortedTerm resolve(SortId wanted_at_root);

private:
  struct Reading {
    SortId sort = any_sort;
    Cost cost{};
    Candidate candidate{};
    SortId instance = any_sort; ///< What `a` is in a built-in profile, or the text `<` compares.
    Term leaf{};                ///< A variable, a literal or a quotation.
  };

  void read(NodeId id);
  void read_name(NodeId id);
  void read_application(NodeId id);
  void read_ascription(NodeId id);
  void read_quotation(NodeId id);
  void find_allowed_sorts();
  void try_candidate(const Node& node, Reading reading);
  void fail();

  [[nodiscard]] std::span<const Reading> readings_of(NodeId id) const;
  [[nodiscard]] std::vector<SortId> sorts_of(NodeId id) const;
  [[nodiscard]] std::vector<SortId> instances_for(const Node& node, const Symbol& profile) const;
  [[nodiscard]] std::optional<Cost> cost_of(const Reading& reading, SortId wanted) const;
  [[nodiscard]] std::optional<Cost> cost_at(NodeId id, SortId wanted) const;
  static SortId wanted_of(const Reading& reading, std::size_t argument, SortId wanted_result);

  const Reading* choose(NodeId id, SortId wanted);
  void mention(const Node& node, const Reading& reading) const;
  bool settle_variable(const Term& variable, SortId wanted);
  [[nodiscard]] Term build(const Node& node, const Reading& reading,
                           std::span<const Term> arguments) const;

  Context context_;
  const Expression& expression_;
  Role role_;
  std::span<const SortId> likely_sorts_; ///< Only during the first pass.
  std::vector<Reading> readings_;
  std::vector<std::size_t> starts_;                ///< Of each node's readings.
  std::vector<std::vector<SortId>> allowed_sorts_; ///< Found for the first quotation.
  bool failed_ = false;
};

} // namespace imi::spec::notation
