#pragma once

#include "engine/reference/reference_rewriter.hpp"

#include <string>

namespace imi::tool {

/// The axiom as its author wrote it, without the indentation of its section.
std::string written_text(const spec::Signature& signature, const spec::Axiom& axiom);

constexpr std::size_t default_step_width = 200;

/// Three lines: the axiom, the redex and the result, each term folded to about `width` characters.
/// The step's place lies in `input`.
std::string step_text(const spec::Spec& spec, std::uint64_t number, const engine::Step& step,
                      const spec::SourcePtr& input, std::size_t width);

} // namespace imi::tool
