#include "spec/notation/reader.hpp"

#include "spec/characters.hpp"
#include "spec/notation/lexical.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/parser.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

void collect_names(std::string_view text, std::vector<std::string>& names) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = name_end(text, at);
    if (end > at) {
      names.push_back(normalise_name(text.substr(at, end - at)));
    }
    at = std::max(end, at + 1);
  }
}

/// Guesses what an item with a syntax error would have declared or defined.
void note_unread(const Item& item, File& file) {
  const std::string_view text =
      file.source->text().substr(item.span.begin, item.span.end - item.span.begin);
  const std::string_view head = text.substr(0, std::min(text.find_first_of("(["), text.find("⟦")));
  switch (item.section) {
  case Section::language:
  case Section::module:
    file.has_unread_header = true;
    break;
  case Section::tokens:
  case Section::syntax:
    file.has_unread_grammar = true;
    [[fallthrough]];
  case Section::sorts:
    collect_names(text, file.unread_names);
    break;
  case Section::semantics:
    collect_names(head, file.unread_equations);
    if (head.find(':') != std::string_view::npos) {
      collect_names(head.substr(0, head.find(':')), file.unread_names);
    }
    break;
  case Section::constructors:
  case Section::operations:
  case Section::variables:
    collect_names(text.substr(0, text.find(':')), file.unread_names);
    break;
  case Section::axioms:
    collect_names(head, file.unread_equations);
    break;
  default:
    break;
  }
}

/// A better account of an unreadable item whose first line is a section's word.
std::optional<Diagnostic> indented_section(const SourcePtr& source, const Item& item) {
  const std::string_view text = source->text();
  const auto end = static_cast<std::uint32_t>(name_end(text, item.span.begin));
  const std::string_view word = text.substr(item.span.begin, end - item.span.begin);
  const bool ends_line = text.find('\n', end) < blank_end(text, end);
  if (!ends_line || std::count(section_words.begin(), section_words.end(), word) == 0) {
    return std::nullopt;
  }
  return Diagnostic{.location = {source, {item.span.begin, end}},
                    .message = fmt::format("`{}` must start in the first column", word)};
}

} // namespace

File read_file(const SourcePtr& source, Diagnostics& diagnostics) {
  File file;
  file.source = source;
  for (const Item& item : split_into_items(source, diagnostics)) {
    if (auto error = parse_item(item, file)) {
      stop_at_error_limit(diagnostics);
      diagnostics.add(indented_section(source, item).value_or(std::move(*error)));
      note_unread(item, file);
    }
  }
  return file;
}

std::optional<Expression> read_expression(const SourcePtr& source, Diagnostics& diagnostics) {
  File file;
  file.source = source;
  const Item whole{Section::terms, {0, static_cast<std::uint32_t>(source->text().size())}};
  if (auto error = parse_item(whole, file)) {
    diagnostics.add(std::move(*error));
    return std::nullopt;
  }
  return std::move(file.terms.front());
}

} // namespace imi::spec::notation
