#pragma once

#include "spec/notation/scope.hpp"
#include "spec/spec.hpp"

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace imi::spec::notation {

/// Checks what the axioms' left sides cover: every production, and nothing that an imported axiom
/// has settled already.
class Coverage {
public:
  explicit Coverage(const Spec& spec) : spec_(spec) {}

  /// For imports first. The axiom may have had errors.
  void add(const Scope& scope, const Equation& equation, const Axiom& axiom);
  /// An equation for the operation could not be read.
  void excuse(const std::string& operation) { attempted_.emplace(operation, ""); }
  /// Reports each production for which a semantic function has no equation.
  void report_missing_equations(const Catalogue& catalogue) const;

private:
  /// An operation, and what heads its first argument: see key_of.
  using Key = std::pair<SymbolId, std::size_t>;
  struct Unconditional {
    Term left;
    bool otherwise;
    Location location;
    ModuleId module;
  };

  void check_not_overridden(const Scope& scope, const Axiom& axiom) const;
  void excuse(const Expression& left);

  const Spec& spec_;
  std::map<Key, std::vector<Unconditional>> unconditional_;
  std::set<Key> defined_;
  /// By name, the operation and the constructor of an equation with a faulty left side. An empty
  /// name stands for every constructor.
  std::set<std::pair<std::string, std::string>> attempted_;
};

} // namespace imi::spec::notation
