#pragma once

#include "spec/diagnostic.hpp"
#include "spec/spec.hpp"

#include <memory>

/// The format of the termination and confluence competitions; see docs/formats.md.
namespace imi::spec::ari {

/// A finished spec of one sort. Null if there were errors.
std::unique_ptr<Spec> read(const SourcePtr& source, Diagnostics& diagnostics);

/// A ground term, written `(f a b)` or `f(a, b)`. Null if there were errors.
Term read_term(const Spec& spec, const SourcePtr& source, Diagnostics& diagnostics);

} // namespace imi::spec::ari
