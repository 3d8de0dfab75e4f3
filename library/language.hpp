#pragma once

#include "frontend/syntax.hpp"
#include "spec/load.hpp"

#include <memory>

namespace imi::library {

/// A checked spec, joined with the parser and unparser of its grammar. Threads may share one.
class Language {
public:
  /// Null if there were errors. The quotation parser of `options` is supplied here.
  static std::unique_ptr<Language> load(const spec::SourcePtr& source,
                                        spec::Diagnostics& diagnostics,
                                        spec::LoadOptions options = {});

  [[nodiscard]] const spec::Spec& spec() const { return *spec_; }
  /// The file that was asked for.
  [[nodiscard]] const spec::SourcePtr& source() const { return source_; }
  [[nodiscard]] bool has_syntax() const { return !spec_->grammar.empty(); }
  /// Throws Refusal if the spec has no grammar.
  [[nodiscard]] const frontend::Syntax& syntax() const;

  /// Each gives null if there were errors.
  [[nodiscard]] spec::Term parse(const spec::SourcePtr& program,
                                 spec::Diagnostics& diagnostics) const;
  [[nodiscard]] spec::Term read_term(const spec::SourcePtr& text,
                                     spec::Diagnostics& diagnostics) const;

private:
  Language() = default;
  [[nodiscard]] spec::QuotationParser quotation_parser() const;

  spec::SourcePtr source_;
  std::unique_ptr<spec::Spec> spec_;
  std::unique_ptr<frontend::Syntax> syntax_;
};

/// All of a source's text.
spec::Location whole(const spec::SourcePtr& source);

/// Throws Refusal with an error that is not a limit's.
[[noreturn]] void refuse(std::string message, spec::Location location = {});

} // namespace imi::library
