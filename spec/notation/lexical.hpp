#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

/// Where the notation's lexemes end. Each function takes the offset at which one may start.
namespace imi::spec::notation {

/// Skips spaces, line ends and comments.
std::size_t blank_end(std::string_view text, std::size_t offset);
/// `offset` itself if no name starts there.
std::size_t name_end(std::string_view text, std::size_t offset);
/// These two require the opening delimiter, and give nothing if the line ends first.
std::optional<std::size_t> string_end(std::string_view text, std::size_t offset);
std::optional<std::size_t> regex_end(std::string_view text, std::size_t offset);

struct Punctuation {
  std::string_view spelling; ///< In ASCII, however it was written.
  std::size_t end = 0;
};

/// The longest punctuation at the offset, which must be inside the text.
Punctuation punctuation_at(std::string_view text, std::size_t offset);

struct QuotationExtent {
  std::size_t text_begin = 0;
  std::size_t text_end = 0;
  std::size_t end = 0;
};

/// Requires the opening bracket. Nothing if the quotation is not closed.
std::optional<QuotationExtent> quotation_at(std::string_view text, std::size_t offset);

} // namespace imi::spec::notation
