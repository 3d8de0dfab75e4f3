#pragma once

#include "library/export/names.hpp"

#include <map>
#include <optional>
#include <string>
#include <utility>

namespace imi::library {

/// The operators of a Maude module, made as its terms ask for them.
///
/// An error is a term of a kind but of no sort, so no variable of an axiom matches it. Each
/// operator has equations that pass it up from the leftmost strict argument. That is why a built-in
/// operation is wrapped: Maude's own, being commutative, could not tell which is leftmost.
class MaudeSignature {
public:
  MaudeSignature(const Excerpt& excerpt, Names& names);

  [[nodiscard]] std::string sort(spec::SortId id) const;
  [[nodiscard]] std::string kind(spec::SortId id) const { return "[" + sort(widened(id)) + "]"; }
  const std::string& error(spec::SortId sort);
  /// For a built-in symbol, at the sort that its `a` stands for. Nothing if Maude lacks it.
  std::optional<std::string> builtin(spec::SymbolId id, spec::SortId instance);

  /// Call these two when all the terms have been written, and this one first.
  [[nodiscard]] std::string support_equations();
  [[nodiscard]] std::string declarations() const;

private:
  struct Operator {
    std::string name;
    std::vector<spec::Parameter> parameters;
    spec::SortId result;
    std::vector<std::string> attributes;
  };

  static spec::SortId widened(spec::SortId id) {
    return id == spec::nat_sort ? spec::int_sort : id;
  }
  void add_operator(std::string name, const spec::Symbol& symbol);
  std::string instantiate(std::string_view equations, const Operator& op, spec::SortId instance);
  std::string propagation(const Operator& op);

  const Excerpt& excerpt_;
  Names& names_;
  std::vector<Operator> operators_;
  std::map<spec::SortId, std::string> errors_;
  std::map<std::pair<spec::Builtin, spec::SortId>, std::string> builtins_;
  std::string builtin_equations_;
};

} // namespace imi::library
