#include "library/typeset/document.hpp"

#include "library/prelude.hpp"
#include "library/typeset/rows.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

namespace imi::library::typeset {
namespace {

/// What `run` defines. It is written in the header, but reads best at the end.
constexpr std::string_view run_heading = "Programs";

/// A row, or a paragraph, with its place in its file.
struct Entry {
  std::uint32_t offset;
  Block::Kind kind;
  std::string_view heading{};
  Row row{};
  std::string prose{};
};

/// The comments that have their lines to themselves, but for those among what is not shown.
std::vector<Entry> paragraphs_of(const spec::Source& source) {
  std::vector<Entry> paragraphs;
  bool is_open = false;
  bool is_hidden = false;
  for (std::uint32_t number = 1; source.line_start(number) < source.text().size(); ++number) {
    const std::string_view line = source.line(number);
    const std::size_t indent = std::min(line.find_first_not_of(" \t"), line.size());
    const bool is_comment = line.substr(indent).starts_with("--");
    if (indent == 0 && !line.empty() && !is_comment) {
      is_hidden =
          line.starts_with("tests") || line.starts_with("terms") || line.starts_with("variables");
    }
    const std::size_t start = line.find_first_not_of("- \t", indent);
    const bool has_text =
        is_comment && start != std::string_view::npos && (indent == 0 || !is_hidden);
    if (has_text && is_open) {
      paragraphs.back().prose += " " + std::string(line.substr(start));
    } else if (has_text) {
      paragraphs.push_back({.offset = source.line_start(number),
                            .kind = Block::Kind::prose,
                            .prose = std::string(line.substr(start))});
    }
    is_open = has_text;
  }
  return paragraphs;
}

/// Sorts are listed on one line, and a nonterminal's name is not repeated.
void add_row(Block& block, Row row) {
  const auto same_name = [&](const Row& other) { return other.left[0].text == row.left[0].text; };
  const auto named = std::find_if(block.rows.rbegin(), block.rows.rend(),
                                  [](const Row& other) { return !other.left.empty(); });
  if (row.sign.empty() && !block.rows.empty()) {
    block.rows.back().right.insert(block.rows.back().right.end(),
                                   {{Style::plain, ", "}, row.right[0]});
    return;
  }
  if (row.sign == "::=" && named != block.rows.rend() && same_name(*named)) {
    row.left.clear();
    row.sign = "|";
  }
  block.rows.push_back(std::move(row));
}

/// Keeps the author's order.
std::vector<Block> blocks_of(std::vector<Entry> entries) {
  std::stable_sort(entries.begin(), entries.end(),
                   [](const Entry& a, const Entry& b) { return a.offset < b.offset; });
  std::vector<Block> blocks;
  std::string_view heading;
  for (Entry& entry : entries) {
    if (entry.kind == Block::Kind::prose) {
      blocks.push_back({entry.kind, std::move(entry.prose)});
      continue;
    }
    if (entry.heading != heading) {
      heading = entry.heading;
      blocks.push_back({Block::Kind::heading, std::string(heading)});
    }
    if (blocks.back().kind != entry.kind) {
      blocks.push_back({entry.kind});
    }
    add_row(blocks.back(), std::move(entry.row));
  }
  return blocks;
}

class Layout {
public:
  explicit Layout(const Language& language) : spec_(language.spec()), rows_(language) {
    for (const spec::Module& module : spec_.modules) {
      if (!module.is_prelude) {
        file_of(module.source, module.name);
      }
    }
    add_grammar();
    add_signature();
    add_equations();
  }

  Document finish() {
    Document document{spec_.name};
    for (auto& [source, title, entries] : files_) {
      if (spec_.format == spec::Format::imi || spec_.format == spec::Format::lbnf) {
        const std::vector<Entry> paragraphs = paragraphs_of(*source);
        entries.insert(entries.end(), paragraphs.begin(), paragraphs.end());
      }
      document.chapters.push_back({title, blocks_of(std::move(entries))});
    }
    return document;
  }

private:
  struct File {
    spec::SourcePtr source;
    std::string title;
    std::vector<Entry> entries{};
  };

  File& file_of(const spec::SourcePtr& source, const std::string& title) {
    const auto [place, is_new] = indices_.try_emplace(source.get(), files_.size());
    if (is_new) {
      files_.push_back(
          {source, title.empty() ? std::filesystem::path(source->name()).stem().string() : title});
    }
    return files_[place->second];
  }

  [[nodiscard]] bool is_shown(const spec::Location& location) const {
    return location.source && !is_in_prelude(spec_, location);
  }

  void add(const spec::Location& location, std::string_view heading, Row row) {
    if (is_shown(location)) {
      const auto kind = row.sign == "≈" ? Block::Kind::equations : Block::Kind::declarations;
      const std::uint32_t offset =
          heading == run_heading ? spec::Span::nowhere : location.span.begin;
      file_of(location.source, "").entries.push_back({offset, kind, heading, std::move(row)});
    }
  }

  void add_grammar() {
    const spec::Grammar& grammar = spec_.grammar;
    for (const spec::TokenClass& token : grammar.tokens) {
      add(token.location, "Tokens", rows_.token_class(token));
    }
    for (const spec::Production& production : grammar.productions) {
      // The notation's `X*` says all that its productions would; LBNF's `[X]` does not.
      const spec::Nonterminal& nonterminal = grammar.nonterminals[production.nonterminal];
      if (!nonterminal.is_generated || nonterminal.name.starts_with('[')) {
        add(production.location, "Syntax", rows_.production(production));
      }
      if (production.action.is_application()) {
        labels_.insert(production.action.symbol());
      }
    }
  }

  void add_signature() {
    const spec::Signature& signature = spec_.signature;
    for (spec::SortId id = spec::first_declared_sort; id < signature.sort_count(); ++id) {
      if (!signature.sort(id).is_syntax) {
        add(signature.sort(id).location, "Sorts", rows_.sort(id));
      }
    }
    for (spec::SymbolId id = signature.first_declared_symbol(); id < signature.symbol_count();
         ++id) {
      const spec::Symbol& symbol = signature.symbol(id);
      if (!labels_.contains(id)) {
        add(symbol.location,
            heading_of(id, symbol.kind == spec::SymbolKind::constructor ? "Constructors"
                                                                        : "Operations"),
            rows_.profile(id));
      }
    }
  }

  void add_equations() {
    for (const spec::Axiom& axiom : spec_.axioms) {
      if (is_shown(axiom.location)) {
        add(axiom.location, heading_of(axiom.left.symbol(), "Axioms"), rows_.equation(axiom));
      }
    }
    for (const spec::Axiom& axiom : spec_.improper_rules) {
      add(axiom.location, "Axioms", rows_.equation(axiom));
    }
    for (const spec::Axiom& law : spec_.laws) {
      add(law.location, "Laws", rows_.equation(law));
    }
  }

  [[nodiscard]] std::string_view heading_of(spec::SymbolId id, std::string_view usual) const {
    return id == spec_.run                          ? run_heading
           : spec_.signature.symbol(id).is_semantic ? "Semantics"
                                                    : usual;
  }

  const spec::Spec& spec_;
  Rows rows_;
  std::vector<File> files_;
  std::map<const spec::Source*, std::size_t> indices_;
  std::set<spec::SymbolId> labels_;
};

} // namespace

Document lay_out(const Language& language) {
  return Layout(language).finish();
}

} // namespace imi::library::typeset
