#pragma once

#include "spec/builtin.hpp"
#include "spec/source.hpp"
#include "spec/term.hpp"

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace imi::spec {

using SortId = std::uint32_t;

/// Every signature starts with these. NAT is accepted wherever INT is wanted.
inline constexpr SortId any_sort = 0; ///< Only in the profiles of built-in operations.
inline constexpr SortId bool_sort = 1;
inline constexpr SortId nat_sort = 2;
inline constexpr SortId int_sort = 3;
inline constexpr SortId id_sort = 4;
inline constexpr SortId string_sort = 5;
inline constexpr SortId first_declared_sort = 6;
inline constexpr SymbolId false_symbol = 0;
inline constexpr SymbolId true_symbol = 1;

struct Sort {
  std::string name; ///< With its arguments, if any: `LIST(INT)`.
  Location location{};
  bool is_syntax = false;               ///< A nonterminal's sort.
  std::vector<SymbolId> constructors{}; ///< Kept by Signature::add_symbol.
};

enum class SymbolKind : std::uint8_t { constructor, operation, builtin };

struct Parameter {
  SortId sort = any_sort;
  bool lazy = false;
};

struct Symbol {
  std::string name;
  SymbolKind kind = SymbolKind::constructor;
  std::vector<Parameter> parameters{};
  SortId result = any_sort;
  Builtin builtin = Builtin::none;
  Location location{};
  bool is_semantic = false; ///< Declared under `semantics`.
  bool is_partial = false;  ///< Has no axiom for some arguments, on purpose.
  bool is_endless = false;  ///< May fail to terminate, on purpose.
  std::vector<std::string> allowed_warnings{};

  [[nodiscard]] std::size_t arity() const { return parameters.size(); }
};

/// Sorts and symbols. A name may stand for several symbols.
class Signature {
public:
  /// Holds the built-in sorts and symbols.
  Signature();

  SortId add_sort(Sort sort);
  SymbolId add_symbol(Symbol symbol);

  [[nodiscard]] const Sort& sort(SortId id) const { return sorts_[id]; }
  [[nodiscard]] Sort& sort(SortId id) { return sorts_[id]; }
  [[nodiscard]] const Symbol& symbol(SymbolId id) const { return symbols_[id]; }
  [[nodiscard]] Symbol& symbol(SymbolId id) { return symbols_[id]; }
  [[nodiscard]] SortId sort_count() const { return static_cast<SortId>(sorts_.size()); }
  [[nodiscard]] SymbolId symbol_count() const { return static_cast<SymbolId>(symbols_.size()); }
  /// Symbols below this one are built in.
  [[nodiscard]] SymbolId first_declared_symbol() const { return first_declared_; }

  /// In order of declaration, so built-in ones come first.
  [[nodiscard]] std::span<const SymbolId> symbols_named(std::string_view name) const;
  /// The INT variant, where there is one for NAT too.
  [[nodiscard]] SymbolId builtin(Builtin code) const;

private:
  std::vector<Sort> sorts_;
  std::vector<Symbol> symbols_;
  std::unordered_map<std::string, std::vector<SymbolId>> by_name_;
  SymbolId first_declared_ = 0;
};

struct Variable {
  std::string name;
  SortId sort = any_sort;
};

[[nodiscard]] constexpr bool is_subsort(SortId sort, SortId wanted) {
  return sort == wanted || (sort == nat_sort && wanted == int_sort);
}

/// The least sort of a well-sorted term; any_sort for a bare `error(...)`.
SortId sort_of(const Signature& signature, const Term& term,
               std::span<const Variable> variables = {});

} // namespace imi::spec
