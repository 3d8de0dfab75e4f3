#pragma once

#include "spec/source.hpp"

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace imi::spec {

enum class Severity : std::uint8_t { error, warning, note };

struct Note {
  Location location;
  std::string message;
};

struct Diagnostic {
  Severity severity = Severity::error;
  Location location;
  std::string message;
  std::vector<Note> notes{};
  std::string code{};    ///< What silences a warning.
  bool is_limit = false; ///< A limit was passed; the input may be right.
};

/// Collects what one run has to say about its input.
class Diagnostics {
public:
  /// The reference holds until the next addition.
  Diagnostic& add(Diagnostic diagnostic);
  Diagnostic& error(Location location, std::string message);
  Diagnostic& warning(Location location, std::string code, std::string message);

  [[nodiscard]] bool has_errors() const { return error_count_ > 0; }
  [[nodiscard]] std::size_t error_count() const { return error_count_; }
  [[nodiscard]] const std::vector<Diagnostic>& all() const { return all_; }

private:
  std::vector<Diagnostic> all_;
  std::size_t error_count_ = 0;
};

/// Thrown where going on makes no sense: an unreadable file, or a limit.
class Refusal : public std::runtime_error {
public:
  explicit Refusal(Diagnostic diagnostic)
      : std::runtime_error(diagnostic.message), diagnostic_(std::move(diagnostic)) {}
  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }

private:
  Diagnostic diagnostic_;
};

[[noreturn]] void refuse_at_limit(Location location, std::string message);

enum class Colour : std::uint8_t { off, on };

/// `file:line:column: error: message`, the line and a caret, then the notes.
std::string render(const Diagnostic& diagnostic, Colour colour = Colour::off);

/// The candidate that `name` is most likely a slip for.
std::optional<std::string> nearest_name(std::string_view name,
                                        std::span<const std::string> candidates);

} // namespace imi::spec
