#include "spec/notation/token_classes.hpp"

#include "spec/notation/attributes.hpp"
#include "spec/notation/mentions.hpp"
#include "spec/notation/messages.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

std::vector<TokenClass> predefined_classes() {
  return {{"IDENT", id_sort, TokenMeaning::identifier, R"([\p{L}_][\p{L}\p{M}0-9_]*)"},
          {"NUMBER", nat_sort, TokenMeaning::integer, "[0-9]+"},
          {"TEXT", string_sort, TokenMeaning::quoted, R"("([^"\\\n]|\\.)*")"}};
}

template <typename Classes>
auto class_named(Classes& classes, const std::string& name) {
  return std::find_if(classes.begin(), classes.end(),
                      [&](const TokenClass& token) { return token.name == name; });
}

std::optional<TokenMeaning> meaning_of(const Scope& scope, const TokenDeclaration& declaration,
                                       SortId sort) {
  const bool is_quoted = has_attribute(declaration.attributes, "quoted");
  if (sort == string_sort) {
    return is_quoted ? TokenMeaning::quoted : TokenMeaning::verbatim;
  }
  if (is_quoted || (sort != id_sort && !is_numeric(sort))) {
    scope.error(declaration.sort.name.span, is_quoted
                                                ? "a `quoted` token has the sort STRING"
                                                : "a token has the sort ID, NAT, INT or STRING");
    return std::nullopt;
  }
  return sort == id_sort ? TokenMeaning::identifier : TokenMeaning::integer;
}

} // namespace

TokenClasses::TokenClasses(Grammar& grammar) : grammar_(grammar), declared_(grammar.tokens) {}

void TokenClasses::declare(const Scope& scope) {
  grammar_.keywords_in_any_case |= scope.file().keywords_in_any_case;
  for (const TokenDeclaration& declaration : scope.file().tokens) {
    declare_class(scope, declaration);
  }
  for (const CommentDeclaration& declaration : scope.file().comments) {
    declare_comment(scope, declaration);
  }
}

void TokenClasses::declare_class(const Scope& scope, const TokenDeclaration& declaration) {
  check_attributes(scope, declaration.attributes, {"quoted", "replace"});
  const std::string& name = declaration.name.text;
  const auto sort = scope.sort(declaration.sort);
  const auto meaning = sort ? meaning_of(scope, declaration, *sort) : std::nullopt;
  if (!sort || !meaning) {
    scope.catalogue().faulty_names.insert(name);
    return;
  }
  TokenClass token{name, *sort, *meaning, declaration.pattern.text,
                   scope.locate(declaration.pattern.span)};
  mention_token(scope, declaration.name.span, token);
  mention_token(scope, declaration.pattern.span, token);
  const auto earlier = class_named(declared_, name);
  if (earlier == declared_.end()) {
    declared_.push_back(std::move(token));
  } else if (!has_attribute(declaration.attributes, "replace")) {
    scope
        .error(declaration.name.span,
               fmt::format("the token class `{}` is declared twice; `[replace]` lets an importer "
                           "change it",
                           name))
        .notes = first_declared_at(earlier->location);
  } else if (earlier->sort != *sort) {
    scope.error(declaration.sort.name.span,
                fmt::format("a replacement keeps the sort of `{}`, which is {}", name,
                            scope.signature().sort(earlier->sort).name));
  } else {
    *earlier = std::move(token);
  }
}

void TokenClasses::declare_comment(const Scope& scope, const CommentDeclaration& declaration) {
  check_attributes(scope, declaration.attributes, {"nested"});
  const Comment comment{declaration.open.text, declaration.close ? declaration.close->text : "",
                        has_attribute(declaration.attributes, "nested")};
  const auto earlier =
      std::find_if(grammar_.comments.begin(), grammar_.comments.end(),
                   [&](const Comment& other) { return other.open == comment.open; });
  if (comment.open.empty() || (declaration.close && comment.close.empty())) {
    scope.error(declaration.open.span, "a comment's delimiter cannot be empty");
  } else if (comment.nested && comment.close.empty()) {
    scope.error(declaration.open.span, "a `nested` comment needs a closing delimiter");
  } else if (earlier == grammar_.comments.end()) {
    grammar_.comments.push_back(comment);
  } else if (earlier->close != comment.close || earlier->nested != comment.nested) {
    scope.error(declaration.open.span, "another kind of comment starts with the same text");
  }
}

void TokenClasses::admit(const std::unordered_set<std::string>& used) {
  for (TokenClass& token : predefined_classes()) {
    if (class_named(declared_, token.name) == declared_.end()) {
      declared_.push_back(std::move(token));
    }
  }
  const std::size_t admitted = grammar_.tokens.size();
  grammar_.tokens.clear();
  for (std::size_t i = 0; i < declared_.size(); ++i) {
    if (i < admitted || used.contains(declared_[i].name)) {
      grammar_.tokens.push_back(declared_[i]);
    }
  }
}

std::optional<std::uint32_t> TokenClasses::find(const std::string& name) const {
  const auto found = class_named(grammar_.tokens, name);
  if (found == grammar_.tokens.end()) {
    return std::nullopt;
  }
  return static_cast<std::uint32_t>(found - grammar_.tokens.begin());
}

std::vector<std::string> TokenClasses::names() const {
  std::vector<std::string> names;
  names.reserve(declared_.size());
  for (const TokenClass& token : declared_) {
    names.push_back(token.name);
  }
  return names;
}

} // namespace imi::spec::notation
