#include "library/graph/pictures.hpp"

#include "engine/reference/single_steps.hpp"
#include "library/prelude.hpp"
#include "spec/print.hpp"
#include "spec/traversal.hpp"

#include <map>
#include <set>
#include <unordered_map>

namespace imi::library {
namespace {

std::string step_label(const spec::Spec& spec, const spec::Term& term,
                       const engine::SingleStep& step) {
  if (step.axiom) {
    return spec.axioms[*step.axiom].name;
  }
  const spec::Symbol& symbol =
      spec.signature.symbol(spec::subterm_at(term, step.position).symbol());
  return symbol.kind == spec::SymbolKind::builtin ? symbol.name : "error";
}

} // namespace

Picture draw_tree(const spec::Signature& signature, const spec::Term& term) {
  Picture picture{"ordering=out; node [shape=plaintext]; edge [arrowhead=none];"};
  std::vector<std::size_t> ancestors;
  spec::traverse(term, [&](const spec::Visit& visit) {
    const std::size_t node =
        visit.term.is_application()
            ? picture.add(signature.symbol(visit.term.symbol()).name)
            : picture.add(spec::to_brief_text(signature, visit.term, {}, max_label_width),
                          "shape=box");
    ancestors.resize(visit.depth);
    if (!ancestors.empty()) {
      picture.arrows.push_back({ancestors.back(), node});
    }
    ancestors.push_back(node);
    return spec::Next::descend;
  });
  return picture;
}

Picture draw_signature(const spec::Spec& spec) {
  const spec::Signature& signature = spec.signature;
  Picture picture{"rankdir=LR;"};
  std::map<spec::SortId, std::size_t> sort_nodes;
  const auto node_of = [&](spec::SortId sort) {
    const auto [place, is_new] = sort_nodes.try_emplace(sort);
    if (is_new) {
      place->second = picture.add(signature.sort(sort).name, "style=filled, fillcolor=gray90");
    }
    return place->second;
  };
  for (spec::SortId sort = spec::first_declared_sort; sort < signature.sort_count(); ++sort) {
    node_of(sort);
  }
  for (spec::SymbolId id = signature.first_declared_symbol(); id < signature.symbol_count(); ++id) {
    const spec::Symbol& symbol = signature.symbol(id);
    const bool is_constructor = symbol.kind == spec::SymbolKind::constructor;
    if (!is_constructor && is_in_prelude(spec, symbol.location)) {
      continue;
    }
    const std::size_t node =
        picture.add(symbol.name, is_constructor ? "shape=box" : "shape=plaintext");
    for (std::size_t i = 0; i < symbol.arity(); ++i) {
      picture.arrows.push_back({node_of(symbol.parameters[i].sort), node,
                                symbol.arity() > 1 ? std::to_string(i + 1) : ""});
    }
    picture.arrows.push_back({node, node_of(symbol.result)});
  }
  return picture;
}

Picture draw_imports(const spec::Spec& spec) {
  Picture picture{"node [shape=box];"};
  for (const spec::Module& module : spec.modules) {
    const std::size_t node = picture.add(module.name, module.is_prelude ? "style=rounded" : "");
    for (const std::size_t imported : module.imports) {
      picture.arrows.push_back({node, imported});
    }
  }
  if (spec.modules.empty()) {
    picture.add(spec.name);
  }
  return picture;
}

RewritePicture draw_rewrites(const spec::Spec& spec, const spec::Term& term, std::size_t max_nodes,
                             const engine::Settings& settings) {
  RewritePicture result{{"node [shape=box];"}};
  Picture& picture = result.picture;
  std::vector<spec::Term> terms;
  std::unordered_map<spec::Term, std::size_t, spec::TermHash> nodes;
  const auto add = [&](const spec::Term& found) {
    terms.push_back(found);
    nodes[found] = picture.add(spec::to_brief_text(spec.signature, found, {}, max_label_width));
  };
  const auto is_in_time = [&] {
    return !settings.limits.deadline ||
           std::chrono::steady_clock::now() < *settings.limits.deadline;
  };

  add(term);
  engine::Stepper stepper(spec, settings);
  for (std::size_t node = 0; node < terms.size(); ++node) {
    engine::SingleSteps found = terms[node].size() <= max_rewritten_size && is_in_time()
                                    ? stepper.steps(terms[node], engine::Positions::active)
                                    : engine::SingleSteps{{}, false};
    std::set<std::pair<std::size_t, std::string>> drawn;
    for (const engine::SingleStep& step : found.steps) {
      if (!nodes.contains(step.result) && terms.size() < max_nodes) {
        add(step.result);
      }
      if (const auto target = nodes.find(step.result); target == nodes.end()) {
        found.complete = false;
      } else if (std::string label = step_label(spec, terms[node], step);
                 drawn.emplace(target->second, label).second) {
        picture.arrows.push_back({node, target->second, std::move(label)});
      }
    }
    picture.nodes[node].attributes = !found.complete       ? "style=dashed"
                                     : found.steps.empty() ? "peripheries=2"
                                                           : "";
    result.is_complete = result.is_complete && found.complete;
  }
  return result;
}

} // namespace imi::library
