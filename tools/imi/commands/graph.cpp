#include "library/graph/pictures.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/text_result.hpp"

#include <fmt/core.h>

namespace imi::tool {

namespace {

constexpr std::uint64_t default_graph_nodes = 200;
constexpr std::uint64_t default_condition_steps = 1'000'000;

Status graph_rewrites(const Arguments& arguments, const library::Language& language) {
  const std::uint64_t max_nodes =
      count_value(arguments, "--max-nodes").value_or(default_graph_nodes);
  engine::Settings settings;
  settings.limits = limits_of(arguments);
  settings.limits.steps = settings.limits.steps.value_or(default_condition_steps);
  settings.environment.unparse = [&](const spec::Term& term) {
    return language.syntax().unparse(term);
  };
  const Input input = load_terms(language, arguments.all("TERM")).at(0);
  const auto [picture, is_complete] =
      library::draw_rewrites(language.spec(), input.term, max_nodes, settings);
  deliver_text(arguments, "dot", to_dot(picture));
  if (is_complete) {
    return Status::done;
  }
  const std::string reason =
      picture.nodes.size() >= max_nodes
          ? fmt::format("it has more than {} terms; --max-nodes raises the limit", max_nodes)
          : fmt::format("a term has over {} nodes, or --max-steps or --timeout was reached",
                        library::max_rewritten_size);
  return report(spec::Diagnostic{.location = {},
                                 .message = "the graph is cut at its dashed terms: " + reason,
                                 .is_limit = true});
}

Status draw_graph(const Arguments& arguments) {
  const std::string kind = arguments.all("KIND").front();
  const std::string file = arguments.all("FILE").front();
  if (kind != "rewrites" && arguments.has("TERM")) {
    library::refuse("only `imi graph rewrites` takes a term");
  }
  const auto language = kind == "tree" ? load_language(arguments, file) : load_spec(file);
  const spec::Spec& spec = language->spec();
  if (kind == "rewrites") {
    if (!arguments.has("TERM") && spec.terms.empty()) {
      library::refuse("this spec lists no terms of its own, so give one after it");
    }
    return graph_rewrites(arguments, *language);
  }
  const library::Picture picture =
      kind == "tree"      ? library::draw_tree(spec.signature, load_program(*language, file).term)
      : kind == "imports" ? library::draw_imports(spec)
                          : library::draw_signature(spec);
  deliver_text(arguments, "dot", to_dot(picture));
  return Status::done;
}

} // namespace

Command graph_command() {
  const std::vector<Option> own{
      {"KIND", "", "what to draw", true, false, {"tree", "signature", "imports", "rewrites"}},
      {"FILE", "", "the program, for a tree; otherwise a spec's file or a bundled spec's name",
       true},
      {"TERM", "", "the term to rewrite; by default, the spec's first"},
      lang_option(),
      {"--max-nodes", "N",
       fmt::format("draw at most so many terms (default {})", default_graph_nodes)},
  };
  return {"graph",
          "Draw a syntax tree, a signature, the imports or a term's rewrites, as DOT",
          joined({own, text_result_options(), limit_options()}),
          {"imi graph tree pl0/examples/primes.pl0 | dot -Tsvg > tree.svg", "imi graph imports pl0",
           "imi graph rewrites petit 'C[[ a := 0; b := a ]]'"},
          draw_graph};
}

} // namespace imi::tool
