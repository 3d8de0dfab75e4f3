#pragma once

#include "spec/grammar.hpp"
#include "spec/notation/scope.hpp"

#include <optional>
#include <string>
#include <vector>

namespace imi::spec::notation {

/// The `tokens` sections. A class enters the grammar only when a production uses it.
class TokenClasses {
public:
  /// The classes that the grammar has already, from LBNF, may be used and replaced too.
  explicit TokenClasses(Grammar& grammar);

  /// For imports first.
  void declare(const Scope& scope);
  /// Adds the classes named, after the declared ones the predefined.
  void admit(const std::unordered_set<std::string>& used);

  /// The index in the grammar of an admitted class.
  [[nodiscard]] std::optional<std::uint32_t> find(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> names() const;

private:
  void declare_class(const Scope& scope, const TokenDeclaration& declaration);
  void declare_comment(const Scope& scope, const CommentDeclaration& declaration);

  Grammar& grammar_;
  std::vector<TokenClass> declared_; ///< Those that the grammar had come first.
};

} // namespace imi::spec::notation
