#pragma once

#include "frontend/parser/readings.hpp"
#include "spec/diagnostic.hpp"
#include "spec/signature.hpp"

#include <array>
#include <string>

namespace imi::frontend {

/// What a message shows at most.
inline constexpr std::size_t max_expected_shown = 40;
inline constexpr std::uint32_t max_tokens_shown = 40;

/// Why a parse was not accepted.
spec::Diagnostic describe_failure(const Parser& parser, const spec::Signature& signature,
                                  const Sentence& sentence, const Parse& parse);

/// The text of each reading, with brackets around the phrases that the other lacks. Readings
/// that cut the text alike are shown as terms.
std::array<std::string, 2> show_clash(const spec::Signature& signature, const Sentence& sentence,
                                      const Forest& forest, Readings& readings, Clash clash);

spec::Diagnostic describe_clash(const Parser& parser, const spec::Signature& signature,
                                const Sentence& sentence, const Forest& forest, Readings& readings,
                                Clash clash);

} // namespace imi::frontend
