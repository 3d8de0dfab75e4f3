#include "spec/diagnostic.hpp"

#include "spec/characters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace imi::spec {
namespace {

constexpr std::size_t tab_stop = 4;
/// A long line is cut to this many bytes before the caret and after it.
constexpr std::size_t excerpt_reach = 120;

std::string painted(std::string_view text, std::string_view style, Colour colour) {
  return colour == Colour::on ? fmt::format("\x1B[{}m{}\x1B[0m", style, text) : std::string(text);
}

std::string severity_label(Severity severity, Colour colour) {
  switch (severity) {
  case Severity::error:
    return painted("error:", "1;31", colour);
  case Severity::warning:
    return painted("warning:", "1;35", colour);
  case Severity::note:
    break;
  }
  return painted("note:", "1;36", colour);
}

std::string place_prefix(const Location& location) {
  if (!location.source) {
    return "imi:";
  }
  if (!location.span.known()) {
    return location.source->name() + ":";
  }
  const LineColumn position = location.source->position(location.span.begin);
  return fmt::format("{}:{}:{}:", location.source->name(), position.line, position.column);
}

/// Appends what a terminal can show safely, and returns the cells that it takes.
std::size_t append_visible(std::string& shown, char32_t code, std::size_t cell) {
  if (code == U'\t') {
    const std::size_t width = tab_stop - cell % tab_stop;
    shown.append(width, ' ');
    return width;
  }
  const bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
  if (is_control || code == Character::undecodable) {
    append_utf8(shown, U'\uFFFD');
    return 1;
  }
  append_utf8(shown, code);
  return display_width(code);
}

/// The line that a span starts in, and under it a caret and the span's extent.
std::string excerpt(const Source& source, Span span, Colour colour) {
  const std::uint32_t number = source.position(span.begin).line;
  const std::string_view line = source.line(number);
  const std::size_t start = source.line_start(number);
  const std::size_t begin = std::min(span.begin - start, line.size());
  const std::size_t end = std::max(span.begin, span.end) - start;

  const bool is_cut = begin > excerpt_reach;
  std::string shown = is_cut ? "..." : "";
  std::size_t indent = shown.size();
  std::size_t extent = 0;
  std::size_t at = 0;
  while (at < line.size() && at < begin + excerpt_reach) {
    const Character character = character_at(line, at);
    if (at + excerpt_reach >= begin) {
      const std::size_t width = append_visible(shown, character.code, indent + extent);
      if (at < begin) {
        indent += width;
      } else if (at < end) {
        extent += width;
      }
    }
    at += character.size;
  }
  const std::string marks = "^" + std::string(std::max<std::size_t>(extent, 1) - 1, '~');
  return fmt::format("  {}{}\n  {}{}\n", shown, at < line.size() ? "..." : "",
                     std::string(indent, ' '), painted(marks, "1;32", colour));
}

std::string render_entry(Severity severity, const Location& location, std::string_view message,
                         Colour colour) {
  std::string text = fmt::format("{} {} {}\n", painted(place_prefix(location), "1", colour),
                                 severity_label(severity, colour), message);
  if (location.source && location.span.known()) {
    text += excerpt(*location.source, location.span, colour);
  }
  return text;
}

std::u32string folded_characters(std::string_view name) {
  const std::string folded = fold_case(name);
  std::u32string codes;
  for (std::size_t at = 0; at < folded.size();) {
    const Character character = character_at(folded, at);
    codes += character.code;
    at += character.size;
  }
  return codes;
}

/// The optimal string alignment distance: insertions, deletions, replacements, and swaps of
/// neighbours. Only the last three rows of the table are kept.
std::size_t typing_distance(std::u32string_view a, std::u32string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

} // namespace

Diagnostic& Diagnostics::add(Diagnostic diagnostic) {
  if (diagnostic.severity == Severity::error) {
    ++error_count_;
  }
  return all_.emplace_back(std::move(diagnostic));
}

Diagnostic& Diagnostics::error(Location location, std::string message) {
  return add({Severity::error, std::move(location), std::move(message)});
}

Diagnostic& Diagnostics::warning(Location location, std::string code, std::string message) {
  return add({Severity::warning, std::move(location), std::move(message), {}, std::move(code)});
}

void refuse_at_limit(Location location, std::string message) {
  Diagnostic diagnostic{Severity::error, std::move(location), std::move(message)};
  diagnostic.is_limit = true;
  throw Refusal(std::move(diagnostic));
}

std::string render(const Diagnostic& diagnostic, Colour colour) {
  const std::string code = diagnostic.code.empty() ? "" : " [" + diagnostic.code + "]";
  std::string text =
      render_entry(diagnostic.severity, diagnostic.location, diagnostic.message + code, colour);
  for (const Note& note : diagnostic.notes) {
    text += note.location.source
                ? render_entry(Severity::note, note.location, note.message, colour)
                : fmt::format("  {} {}\n", severity_label(Severity::note, colour), note.message);
  }
  return text;
}

std::optional<std::string> nearest_name(std::string_view name,
                                        std::span<const std::string> candidates) {
  constexpr std::size_t longest_compared = 200; // The distance takes quadratic time.
  if (name.size() > longest_compared) {
    return std::nullopt;
  }
  const std::u32string typed = folded_characters(name);
  // One slip in three characters is believable, and letter case is free.
  std::size_t too_far = typed.size() / 3 + 1;
  std::optional<std::string> nearest;
  for (const std::string& candidate : candidates) {
    const std::u32string meant = folded_characters(candidate);
    if (candidate == name || meant.size() >= typed.size() + too_far) {
      continue;
    }
    if (const std::size_t distance = typing_distance(typed, meant); distance < too_far) {
      too_far = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

} // namespace imi::spec
