#pragma once

#include "spec/spec.hpp"

#include <string>
#include <vector>

/// What the REPL tells of a spec's names.
namespace imi::tool::repl {

/// Of the sorts and symbols; sorted, and each once.
std::vector<std::string> declared_names(const spec::Spec& spec);
std::vector<std::string> operation_names(const spec::Spec& spec);

/// A sort with its constructors, a symbol with its profile and axioms, or one axiom. Throws
/// Refusal for an unknown name.
std::string describe(const spec::Spec& spec, const std::string& name);

} // namespace imi::tool::repl
