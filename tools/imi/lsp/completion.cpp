#include "spec/notation/layout.hpp"
#include "spec/notation/lexical.hpp"
#include "spec/notation/prelude.hpp"
#include "spec/print.hpp"
#include "tools/imi/lsp/features.hpp"
#include "tools/imi/lsp/places.hpp"

#include <algorithm>

namespace imi::tool::lsp {
namespace {

/// The protocol's CompletionItemKind.
enum class ItemKind : std::uint8_t {
  function = 3,
  constructor = 4,
  variable = 6,
  module = 9,
  keyword = 14,
  token = 21,
  sort = 22,
};

ItemKind item_kind(spec::Mention::Kind kind) {
  using Kind = spec::Mention::Kind;
  switch (kind) {
  case Kind::module:
    return ItemKind::module;
  case Kind::sort:
    return ItemKind::sort;
  case Kind::token:
    return ItemKind::token;
  case Kind::constructor:
    return ItemKind::constructor;
  case Kind::operation:
    return ItemKind::function;
  case Kind::variable:
    break;
  }
  return ItemKind::variable;
}

/// One for each name; an overloaded one shows its first profile.
class Completions {
public:
  void offer(std::string_view name, ItemKind kind, const std::string& detail = {}) {
    if (spec::notation::name_end(name, 0) > 0) {
      items_.try_emplace(std::string(name), kind, detail);
    }
  }

  [[nodiscard]] Json replacing(const Json& range) const {
    Json result = Json::array();
    for (const auto& [name, item] : items_) {
      result.push(
          Json::object({{"label", name},
                        {"kind", static_cast<int>(item.first)},
                        {"detail", item.second},
                        {"textEdit", Json::object({{"range", range}, {"newText", name}})}}));
    }
    return result;
  }

private:
  std::map<std::string, std::pair<ItemKind, std::string>> items_;
};

/// Where the name that is being typed starts. Editors would cut `STATE-STATE` at its dash.
std::uint32_t typed_name_start(std::string_view before, std::uint32_t line_start, bool is_spec) {
  std::size_t at = line_start;
  while (at < before.size()) {
    const std::size_t end = spec::notation::name_end(before, at);
    if (end == before.size() || (is_spec && end > at && before.substr(end) == "-")) {
      break;
    }
    at = std::max(end, at + 1);
  }
  if (!is_spec) {
    at = std::max(at, before.find_last_of("-'") + 1);
  }
  return static_cast<std::uint32_t>(at);
}

void offer_signature(const spec::Signature& signature, Completions& completions) {
  for (spec::SortId id = spec::bool_sort; id < signature.sort_count(); ++id) {
    completions.offer(signature.sort(id).name, ItemKind::sort, "sort");
  }
  for (spec::SymbolId id = 0; id < signature.symbol_count(); ++id) {
    const spec::Symbol& symbol = signature.symbol(id);
    completions.offer(symbol.name,
                      symbol.kind == spec::SymbolKind::constructor ? ItemKind::constructor
                                                                   : ItemKind::function,
                      spec::profile_text(signature, id));
  }
}

void offer_for_spec(const Analysis& analysis, std::string_view earlier_on_line,
                    Completions& completions) {
  if (earlier_on_line.empty()) {
    for (const std::string_view word : spec::notation::section_words) {
      completions.offer(word, ItemKind::keyword);
    }
    return;
  }
  if (earlier_on_line.ends_with("import ")) {
    for (const spec::notation::PreludeFile& file : spec::notation::prelude_files()) {
      completions.offer(file.module, ItemKind::module);
    }
    return;
  }
  for (const spec::Mention& mention : analysis.mentions) {
    const bool is_private = mention.kind == spec::Mention::Kind::variable;
    if (mention.is_declaration() && (!is_private || mention.place.source == analysis.source)) {
      completions.offer(mention.name, item_kind(mention.kind), mention.summary);
    }
  }
  // The last sound version has what LBNF declares, and what an unreadable header hides.
  if (analysis.language != nullptr) {
    offer_signature(analysis.language->spec().signature, completions);
  } else {
    offer_signature(spec::Signature(), completions);
  }
}

void offer_keywords(const spec::Grammar& grammar, Completions& completions) {
  for (const spec::Production& production : grammar.productions) {
    for (const spec::GrammarSymbol& symbol : production.symbols) {
      completions.offer(symbol.text, ItemKind::keyword);
    }
  }
}

} // namespace

Json completion(const Question& question) {
  const Analysis& analysis = question.analysis;
  const spec::Source& source = *analysis.source;
  const std::uint32_t line_start = source.line_start(source.position(question.offset).line);
  const std::uint32_t start =
      typed_name_start(source.text().substr(0, question.offset), line_start, analysis.is_spec);
  Completions completions;
  if (analysis.is_spec) {
    offer_for_spec(analysis, source.text().substr(line_start, start - line_start), completions);
  } else if (analysis.language != nullptr) {
    offer_keywords(analysis.language->spec().grammar, completions);
  }
  return completions.replacing(range_of(source, {start, question.offset}));
}

} // namespace imi::tool::lsp
