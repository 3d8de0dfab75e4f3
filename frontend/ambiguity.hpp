#pragma once

#include "spec/spec.hpp"

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>

namespace imi::frontend {

struct Ambiguity {
  spec::NonterminalId nonterminal = 0;
  std::string sentence;    ///< A phrase of the nonterminal.
  std::string first;       ///< One reading of it, with brackets around its parts.
  std::string second;      ///< Another.
  spec::Location location; ///< Of a production that takes part.
};

struct AmbiguityBounds {
  std::size_t max_tokens = 12;
  std::size_t max_sentences = 20'000;
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
};

/// Searches for a shortest phrase that has two readings. Finding none proves nothing. The
/// grammar must be one that Syntax accepts.
std::optional<Ambiguity> find_ambiguity(const spec::Spec& spec, const AmbiguityBounds& bounds = {});

} // namespace imi::frontend
