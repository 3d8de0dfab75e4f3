#include "tools/imi/lsp/features.hpp"

#include "tools/imi/lsp/places.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::tool::lsp {
namespace {

using spec::Mention;

/// The protocol's SymbolKind.
int symbol_kind(Mention::Kind kind) {
  constexpr int module = 2, constructor = 9, function = 12, variable = 13, constant = 14, type = 23;
  switch (kind) {
  case Mention::Kind::module:
    return module;
  case Mention::Kind::sort:
    return type;
  case Mention::Kind::token:
    return constant;
  case Mention::Kind::constructor:
    return constructor;
  case Mention::Kind::operation:
    return function;
  case Mention::Kind::variable:
    break;
  }
  return variable;
}

std::optional<Json> location_of(const Workspace& workspace, const spec::Location& location) {
  const auto uri = location.source ? workspace.uri_of(*location.source) : std::nullopt;
  if (!uri) {
    return std::nullopt;
  }
  return Json::object({{"uri", *uri}, {"range", range_of(*location.source, location.span)}});
}

/// The name under the cursor, or else the one that ends there.
const Mention* mention_at(const Question& question) {
  const Mention* found = nullptr;
  for (const Mention& mention : question.analysis.mentions) {
    const auto& [source, span] = mention.place;
    if (source == question.analysis.source && span.begin <= question.offset &&
        question.offset <= span.end) {
      found = &mention;
      if (question.offset < span.end) {
        break;
      }
    }
  }
  return found;
}

/// Each analysis has its own copy of a file, so declarations are compared by name and place.
bool means_the_same(const Mention& a, const Mention& b) {
  const spec::SourcePtr& first = a.declaration.source;
  const spec::SourcePtr& second = b.declaration.source;
  if (first == nullptr || second == nullptr) {
    return first == second && a.name == b.name;
  }
  return a.kind == b.kind && a.declaration.span == b.declaration.span &&
         first->name() == second->name();
}

/// An error in an imported file is shown at that file's import, or else at the top.
spec::Span span_in_document(const Analysis& analysis, const spec::Diagnostic& diagnostic) {
  if (diagnostic.location.source == analysis.source) {
    return diagnostic.location.span;
  }
  for (const spec::Note& note : diagnostic.notes) {
    if (note.location.source == analysis.source) {
      return note.location.span;
    }
  }
  for (const Mention& mention : analysis.mentions) {
    if (mention.kind == Mention::Kind::module && mention.place.source == analysis.source &&
        mention.declaration.source == diagnostic.location.source) {
      return mention.place.span;
    }
  }
  return {};
}

Json diagnostic_for_editor(const Question& question, const spec::Diagnostic& diagnostic) {
  const Analysis& analysis = question.analysis;
  std::string message = diagnostic.message;
  std::vector<spec::Note> notes = diagnostic.notes;
  if (const auto& source = diagnostic.location.source; source && source != analysis.source) {
    message = fmt::format("in {}: {}", std::filesystem::path(source->name()).filename().string(),
                          message);
    notes.insert(notes.begin(), {diagnostic.location, diagnostic.message});
  }
  Json related = Json::array();
  for (const spec::Note& note : notes) {
    if (const auto location = location_of(question.workspace, note.location)) {
      related.push(Json::object({{"location", *location}, {"message", note.message}}));
    } else {
      message += "\n" + note.message;
    }
  }
  Json result =
      Json::object({{"range", range_of(*analysis.source, span_in_document(analysis, diagnostic))},
                    {"severity", static_cast<int>(diagnostic.severity) + 1},
                    {"source", "imi"},
                    {"message", message},
                    {"relatedInformation", related}});
  if (!diagnostic.code.empty()) {
    result.set("code", diagnostic.code);
  }
  return result;
}

} // namespace

Json diagnostics(const Question& question) {
  Json result = Json::array();
  for (const spec::Diagnostic& diagnostic : question.analysis.diagnostics.all()) {
    result.push(diagnostic_for_editor(question, diagnostic));
  }
  return result;
}

Json hover(const Question& question) {
  const Mention* mention = mention_at(question);
  if (mention == nullptr) {
    return {};
  }
  const std::string text = fmt::format("```imi\n{}\n```", mention->summary);
  return Json::object({{"contents", Json::object({{"kind", "markdown"}, {"value", text}})},
                       {"range", range_of(*mention->place.source, mention->place.span)}});
}

Json definition(const Question& question) {
  const Mention* mention = mention_at(question);
  return mention == nullptr
             ? Json()
             : location_of(question.workspace, mention->declaration).value_or(Json());
}

Json references(const Question& question) {
  const Mention* target = mention_at(question);
  if (target == nullptr) {
    return {};
  }
  std::map<std::pair<std::string, std::uint32_t>, spec::Location> places;
  question.workspace.for_each_spec([&](const Analysis& analysis) {
    for (const Mention& mention : analysis.mentions) {
      if (means_the_same(mention, *target) &&
          (question.includes_declaration || !mention.is_declaration())) {
        places.try_emplace({mention.place.source->name(), mention.place.span.begin}, mention.place);
      }
    }
  });
  Json result = Json::array();
  for (const auto& [order, place] : places) {
    if (auto location = location_of(question.workspace, place)) {
      result.push(std::move(*location));
    }
  }
  return result;
}

Json outline(const Question& question) {
  std::map<std::uint32_t, const Mention*> declarations;
  for (const Mention& mention : question.analysis.mentions) {
    if (mention.is_declaration() && mention.place.source == question.analysis.source) {
      declarations.emplace(mention.place.span.begin, &mention);
    }
  }
  Json result = Json::array();
  for (const auto& [offset, mention] : declarations) {
    const Json range = range_of(*mention->place.source, mention->place.span);
    result.push(Json::object({{"name", mention->name},
                              {"detail", mention->summary},
                              {"kind", symbol_kind(mention->kind)},
                              {"range", range},
                              {"selectionRange", range}}));
  }
  return result;
}

} // namespace imi::tool::lsp
