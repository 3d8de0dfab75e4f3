#pragma once

#include "library/typeset/document.hpp"

namespace imi::library::typeset {

/// Lays out one item of a spec at a time.
class Rows {
public:
  explicit Rows(const Language& language)
      : language_(language), spec_(language.spec()), signature_(spec_.signature) {}

  [[nodiscard]] Row token_class(const spec::TokenClass& token) const;
  [[nodiscard]] Row production(const spec::Production& production) const;
  [[nodiscard]] Row sort(spec::SortId id) const;
  [[nodiscard]] Row profile(spec::SymbolId id) const;
  [[nodiscard]] Row equation(const spec::Axiom& axiom) const;

private:
  [[nodiscard]] Piece sort_name(spec::SortId id) const;
  [[nodiscard]] Piece symbol_name(spec::SymbolId id) const;
  [[nodiscard]] Line term(const spec::Term& whole, const spec::Axiom& axiom) const;
  [[nodiscard]] Line special_term(const spec::Term& part, const spec::Axiom& axiom) const;
  [[nodiscard]] Line quotation(const spec::Term& phrase, const spec::Axiom& axiom) const;
  [[nodiscard]] bool is_phrase(const spec::Term& part) const;

  const Language& language_;
  const spec::Spec& spec_;
  const spec::Signature& signature_;
};

} // namespace imi::library::typeset
