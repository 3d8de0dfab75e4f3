#include "tools/imi/trace/page.hpp"

#include "spec/characters.hpp"
#include "spec/traversal.hpp"
#include "tools/imi/profile.hpp"
#include "tools/imi/trace/text.hpp"

#include <fmt/format.h>

namespace imi::tool {

namespace {

constexpr std::string_view page_template =
#include "tools/imi/trace/page.html.inc"
    ;

/// How the page's script lays out a symbol's arguments.
std::string_view layout_of(const spec::Symbol& symbol) {
  if (symbol.builtin == spec::Builtin::conditional) {
    return "conditional";
  }
  const bool is_operator = symbol.builtin == spec::Builtin::conjunction ||
                           symbol.builtin == spec::Builtin::disjunction ||
                           symbol.name.find_first_of("+-*/%<>=!") == 0;
  return symbol.kind == spec::SymbolKind::builtin && symbol.arity() == 2 && is_operator ? "infix"
                                                                                        : "call";
}

/// Without a `<`, no text of the user's can end the script element.
std::string safe_in_script(std::string_view json) {
  std::string safe;
  for (const char byte : json) {
    safe += byte == '<' ? "\\u003c" : std::string_view(&byte, 1);
  }
  return safe;
}

/// Places are byte offsets, so an undecodable byte must stay one byte long.
std::string with_same_offsets(std::string_view text) {
  std::string decodable(text);
  for (std::size_t at = 0; at < text.size();) {
    const spec::Character character = spec::character_at(text, at);
    if (character.code == spec::Character::undecodable) {
      decodable[at] = '?';
    }
    at += character.size;
  }
  return decodable;
}

} // namespace

TracePage::TracePage(const spec::Spec& spec, spec::SourcePtr program)
    : spec_(spec), program_(std::move(program)) {}

bool TracePage::add_step(std::uint64_t number, const engine::Step& step) {
  if (steps_.size() >= max_page_steps || seen_.size() >= max_page_nodes) {
    return false;
  }
  std::string row = fmt::format(
      "[{},{},{},{}", number, index_of_axiom(step.axiom), step.depth,
      step.place.known() ? fmt::format("{},{}", step.place.begin, step.place.end) : "-1,-1");
  for (const spec::Term& value : step.bindings) {
    row += fmt::format(",{}", index_of_node(value));
  }
  steps_.push_back(row + "]");
  return true;
}

void TracePage::add_output(std::string_view text) {
  if (output_bytes_ <= max_page_output_bytes) {
    std::string& piece = output_[steps_.size()];
    piece += text.substr(0, max_page_output_bytes - output_bytes_);
    output_bytes_ += text.size();
    piece += output_bytes_ > max_page_output_bytes ? "\n… (the output is cut here)" : "";
  }
}

std::string TracePage::html() const {
  Json output = Json::array();
  for (const auto& [steps_before, text] : output_) {
    output.push(Json::array().push(steps_before).push(text));
  }
  const std::string& file = (program_ ? program_ : spec_.modules.back().source)->name();
  std::string data =
      Json::object({{"title", std::filesystem::path(file).filename().string()},
                    {"program", program_ ? Json(with_same_offsets(program_->text())) : Json()},
                    {"ending", ending},
                    {"cut", cut},
                    {"output", output},
                    {"axioms", axioms_},
                    {"heads", heads_}})
          .dump();
  // The two large tables are text already.
  data.insert(data.size() - 1, fmt::format(R"(,"nodes":[{}],"steps":[{}])", fmt::join(nodes_, ","),
                                           fmt::join(steps_, ",")));
  constexpr std::string_view hole = "@DATA@";
  return std::string(page_template)
      .replace(page_template.find(hole), hole.size(), safe_in_script(data));
}

TracePage::Index TracePage::index_of_axiom(spec::AxiomId id) {
  const auto [entry, is_new] = axiom_indices_.emplace(id, axiom_indices_.size());
  if (is_new) {
    const spec::Axiom& axiom = spec_.axioms[id];
    Json variables = Json::array();
    for (const spec::Variable& variable : axiom.variables) {
      variables.push(variable.name);
    }
    const std::string place = std::filesystem::path(line_text(axiom.location)).filename().string();
    axioms_.push(Json::object({{"name", axiom.name},
                               {"place", place},
                               {"text", written_text(spec_.signature, axiom)},
                               {"variables", variables},
                               {"left", index_of_node(axiom.left)},
                               {"right", index_of_node(axiom.right)}}));
  }
  return entry->second;
}

TracePage::Index TracePage::index_of_node(const spec::Term& root) {
  const auto index_of_seen = [&](const spec::Term& term) {
    return seen_.at(term.identity()).second;
  };
  spec::traverse(
      root,
      [&](const spec::Visit& visit) {
        return seen_.contains(visit.term.identity()) ? spec::Next::skip : spec::Next::descend;
      },
      [&](const spec::Visit& visit) {
        std::string row = fmt::format("[{}", index_of_head(visit.term));
        for (const spec::Term& argument : visit.term.arguments()) {
          row += fmt::format(",{}", index_of_seen(argument));
        }
        row += "]";
        const auto [entry, is_new] = node_indices_.emplace(row, nodes_.size());
        if (is_new) {
          nodes_.push_back(std::move(row));
        }
        seen_.emplace(visit.term.identity(), std::pair(visit.term, entry->second));
      });
  return index_of_seen(root);
}

TracePage::Index TracePage::index_of_head(const spec::Term& term) {
  std::pair<std::string_view, std::string> head;
  if (term.is_application()) {
    const spec::Symbol& symbol = spec_.signature.symbol(term.symbol());
    head = {layout_of(symbol), symbol.name};
  } else if (term.is_variable()) {
    head = {"variable", std::to_string(term.variable_id())};
  } else {
    head = {"literal", spec::to_brief_text(spec_.signature, term)};
  }
  const auto [entry, is_new] = head_indices_.emplace(head, head_indices_.size());
  if (is_new) {
    heads_.push(Json::object({{"form", head.first}, {"text", head.second}}));
  }
  return entry->second;
}

} // namespace imi::tool
