#pragma once

#include "spec/load.hpp"

#include <memory>

/// The format of the Rewrite Engines Competition; see docs/formats.md.
namespace imi::spec::rec {

/// A finished spec, with the files that it includes or imports. Null if there were errors.
std::unique_ptr<Spec> read(const SourcePtr& source, const LoadOptions& options,
                           Diagnostics& diagnostics);

/// A well-sorted ground term. Null if there were errors.
Term read_term(const Spec& spec, const SourcePtr& source, Diagnostics& diagnostics);

} // namespace imi::spec::rec
