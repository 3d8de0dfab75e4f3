#pragma once

#include "spec/diagnostic.hpp"
#include "spec/signature.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Pieces of the notation's messages.
namespace imi::spec::notation {

/// Past this many errors a load stops, as each may cost a search for a suggestion.
inline constexpr std::size_t max_errors = 100;

struct TooManyErrors {};

/// Throws TooManyErrors.
void stop_at_error_limit(const Diagnostics& diagnostics);

/// For another language's comment.
inline constexpr std::string_view comment_advice = "; a comment starts with `--`";

/// Each in backquotes.
std::vector<std::string> quoted(std::vector<std::string> names);
/// `a, b or c`
std::string one_of(const std::vector<std::string>& choices);
/// The end of a message; empty if there is no suggestion.
std::string did_you_mean(const std::optional<std::string>& suggestion);
/// `no arguments`, `1 argument`, `2 arguments`
std::string arguments_text(std::size_t count);
/// `NAT or LIST(INT)`
std::string sorts_text(const Signature& signature, std::span<const SortId> sorts);
/// `A, lazy B -> C`
std::string sorts_of_profile(const Signature& signature, const Symbol& symbol);
/// The note for a second declaration; none if the first is built in.
std::vector<Note> first_declared_at(const Location& location);

} // namespace imi::spec::notation
