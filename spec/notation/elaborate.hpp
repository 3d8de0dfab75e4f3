#pragma once

#include "spec/load.hpp"

#include <memory>

/// The .imi notation; see docs/notation.md.
///
///     text ─ layout ─▶ items ─ parser ─▶ tree ─ modules ─▶ instances
///          ─ declarations, grammar_builder ─▶ signature, grammar ─ sort_checker ─▶ axioms
namespace imi::spec::notation {

/// A finished spec, with its imports. Null if there were errors.
std::unique_ptr<Spec> read(const SourcePtr& source, const LoadOptions& options,
                           Diagnostics& diagnostics);

/// A well-sorted ground term, which may name any of the spec's symbols. Null if there were errors.
Term read_term(const Spec& spec, const SourcePtr& source, const QuotationParser& parser,
               Diagnostics& diagnostics);

} // namespace imi::spec::notation
