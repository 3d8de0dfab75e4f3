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

struct TooManyErrors {
  static Diagnostic notice();
};

/// Throws TooManyErrors.
void stop_at_error_limit(const Diagnostics& diagnostics);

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
/// The note for a second declaration; none if the first is built in.
std::vector<Note> first_declared_at(const Location& location);

} // namespace imi::spec::notation
