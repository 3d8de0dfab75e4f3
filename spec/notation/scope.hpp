#pragma once

#include "spec/notation/modules.hpp"
#include "spec/signature.hpp"

#include <deque>
#include <limits>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace imi::spec::notation {

/// What all the modules of a spec have declared.
struct Catalogue {
  const Signature& signature;
  const Modules& modules;
  Diagnostics& diagnostics;
  std::function<void(const Mention&)> observe{};
  std::unordered_map<std::string, SortId> sorts{};
  SortId sort_count = any_sort + 1;
  std::vector<ModuleId> owners{}; ///< Of each symbol.
  /// Names whose declarations had errors. Their uses fail without a message.
  std::unordered_set<std::string> faulty_names{};

  /// Takes in the sorts and symbols that the signature has gained.
  void adopt(ModuleId owner);
};

/// A symbol that a name may mean. An operation parameter has a profile of its own.
struct Candidate {
  SymbolId symbol = 0;
  const Symbol* profile = nullptr;
};

/// The sort of a variable whose declaration had an error.
inline constexpr SortId faulty_sort = std::numeric_limits<SortId>::max();

struct DeclaredVariable {
  SortId sort = any_sort;
  Span span;
};

/// What names mean inside one module. Sorts are known everywhere; a symbol only in its module and
/// in those that import it, so that no importer can change the meaning of an axiom.
class Scope {
public:
  Scope(Catalogue& catalogue, ModuleId id) : catalogue_(catalogue), id_(id) {}

  [[nodiscard]] ModuleId id() const { return id_; }
  [[nodiscard]] const Instance& module() const { return catalogue_.modules[id_]; }
  [[nodiscard]] const File& file() const { return *module().file; }
  [[nodiscard]] const Signature& signature() const { return catalogue_.signature; }
  [[nodiscard]] Catalogue& catalogue() const { return catalogue_; }
  [[nodiscard]] Location locate(Span span) const { return {file().source, span}; }
  /// In an instance of a module with parameters, a note says which.
  Diagnostic& error(Span span, std::string message) const;

  /// Reports a sort that is not declared.
  [[nodiscard]] std::optional<SortId> sort(const SortExpression& expression) const;
  /// A symbol that has only its parameters and its result.
  [[nodiscard]] std::optional<Symbol> profile(const Profile& profile) const;

  [[nodiscard]] bool sees(SymbolId symbol) const;
  void add_parameter(SymbolId actual, Symbol formal);
  /// Requires that the signature is complete.
  const std::vector<Candidate>& candidates(const std::string& name);

  void declare_variable(const Word& name, SortId sort);
  /// `x1`, `x'` and `x_2` are variables too, if `x` is.
  [[nodiscard]] const DeclaredVariable* variable(std::string name) const;
  [[nodiscard]] bool declares_variable(const std::string& name) const {
    return variables_.contains(name);
  }
  [[nodiscard]] std::vector<std::string> variable_names() const;

private:
  void report_unknown_sort(const SortExpression& expression) const;

  Catalogue& catalogue_;
  ModuleId id_;
  std::deque<std::pair<SymbolId, Symbol>> parameters_;
  std::unordered_map<std::string, std::vector<Candidate>> candidates_;
  std::unordered_map<std::string, DeclaredVariable> variables_;
};

/// Whether a term of the first sort may stand where the second is wanted.
constexpr bool fits(SortId sort, SortId wanted) {
  return sort == wanted || sort == any_sort || wanted == any_sort ||
         (sort == nat_sort && wanted == int_sort);
}

constexpr bool is_numeric(SortId sort) {
  return sort == nat_sort || sort == int_sort;
}

} // namespace imi::spec::notation
