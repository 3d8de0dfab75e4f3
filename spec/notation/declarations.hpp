#pragma once

#include "spec/notation/scope.hpp"

#include <deque>
#include <optional>
#include <string_view>
#include <vector>

namespace imi::spec::notation {

/// Builds the signature, and a scope for each module. All sorts are declared before any symbol, so
/// that an importer may pass its own sorts as arguments and still use the instance's.
class Declarations {
public:
  Declarations(Signature& signature, Modules& modules, const LoadOptions& options,
               Diagnostics& diagnostics);

  [[nodiscard]] Catalogue& catalogue() { return catalogue_; }
  [[nodiscard]] Scope& scope(ModuleId module) { return scopes_[module]; }

  /// The next two do nothing the second time.
  void declare_sorts(ModuleId module);
  void declare_symbols(ModuleId module);
  /// Nothing if it is a second declaration, which is reported.
  std::optional<SortId> declare(const Scope& scope, Sort sort);
  std::optional<SymbolId> declare(const Scope& scope, Symbol symbol);
  /// The declared symbol that has the same name and sorts.
  [[nodiscard]] std::optional<SymbolId> twin_of(const Symbol& symbol) const;
  /// The sort of `List(element)` or `Option(element)`, which the importer gains.
  SortId instantiate(ModuleId importer, std::string_view module, SortId element);

  void declare_variables(ModuleId module);
  /// Requires that the signature is complete, and comes for importers first.
  void bind_arguments(ModuleId importer);

private:
  enum class Progress : std::uint8_t { none, sorts, symbols };

  void declare_each(const Scope& scope, const SymbolDeclaration& declaration, Symbol kind);
  void bind_operation(Scope& importer, const Word& argument, Scope& imported,
                      const ModuleParameter& parameter);

  Signature& signature_;
  Modules& modules_;
  Catalogue catalogue_;
  std::deque<Scope> scopes_;
  std::vector<Progress> progress_;
};

} // namespace imi::spec::notation
