#include "spec/notation/reader.hpp"

#include "spec/characters.hpp"
#include "spec/notation/lexical.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/parser.hpp"

#include <algorithm>

namespace imi::spec::notation {
namespace {

/// The part of an unreadable item that may have declared names, or defined a semantic function.
std::string_view declaring_part(const Item& item, std::string_view text) {
  switch (item.section) {
  case Section::tokens:
  case Section::syntax:
  case Section::sorts:
    return text;
  case Section::constructors:
  case Section::operations:
  case Section::variables:
    return text.substr(0, text.find(':'));
  case Section::semantics:
  case Section::axioms:
    return text.substr(0, std::min(text.find_first_of("([=>"), text.find("⟦")));
  default:
    return {};
  }
}

void note_unread(const Item& item, File& file) {
  const Section section = item.section;
  file.has_unread_header |= section == Section::language || section == Section::module;
  file.has_unread_grammar |= section == Section::tokens || section == Section::syntax;
  const std::string_view text = declaring_part(
      item, file.source->text().substr(item.span.begin, item.span.end - item.span.begin));
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = name_end(text, at);
    if (end > at) {
      file.unread_names.push_back(normalise_name(text.substr(at, end - at)));
    }
    at = std::max(end, at + 1);
  }
}

} // namespace

File read_file(const SourcePtr& source, Diagnostics& diagnostics) {
  File file;
  file.source = source;
  for (const Item& item : split_into_items(source, diagnostics)) {
    if (auto error = parse_item(item, file)) {
      stop_at_error_limit(diagnostics);
      diagnostics.add(std::move(*error));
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
