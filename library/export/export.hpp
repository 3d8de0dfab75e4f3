#pragma once

#include "spec/diagnostic.hpp"
#include "spec/spec.hpp"

#include <optional>
#include <string>
#include <vector>

namespace imi::library {

enum class ExportFormat : std::uint8_t { maude, ari, rec };

/// A ground term, with the text that its spans refer to.
struct TermToReduce {
  spec::Term term;
  spec::SourcePtr source;
};

/// The spec for another tool: all of it with its own terms, or else the terms given with the
/// axioms that they can use. Nothing, after an error for each, if the format lacks a feature.
std::optional<std::string> export_spec(const spec::Spec& spec, ExportFormat format,
                                       const std::vector<TermToReduce>& terms,
                                       spec::Diagnostics& diagnostics);

} // namespace imi::library
