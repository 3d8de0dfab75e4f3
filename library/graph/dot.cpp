#include "library/graph/dot.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/graphviz.hpp>

#include <sstream>

namespace imi::library {
namespace {

/// Graphviz reads escapes and HTML entities in a quoted string.
std::string dot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char character : text) {
    if (character == '"' || character == '\\') {
      quoted += {'\\', character};
    } else if (character == '&') {
      quoted += "&amp;";
    } else {
      quoted += character == '\n' ? "\\n" : std::string(1, character);
    }
  }
  return quoted + '"';
}

} // namespace

std::string to_dot(const Picture& picture) {
  using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS,
                                      boost::no_property, std::size_t>;
  Graph graph(picture.nodes.size());
  for (std::size_t i = 0; i < picture.arrows.size(); ++i) {
    boost::add_edge(picture.arrows[i].from, picture.arrows[i].to, i, graph);
  }
  const auto write_node = [&](std::ostream& out, std::size_t vertex) {
    const auto& [label, attributes] = picture.nodes[vertex];
    out << " [label=" << dot_string(label) << (attributes.empty() ? "" : ", ") << attributes << ']';
  };
  const auto write_arrow = [&](std::ostream& out, Graph::edge_descriptor edge) {
    if (const std::string& label = picture.arrows[graph[edge]].label; !label.empty()) {
      out << "[label=" << dot_string(label) << ']';
    }
  };
  std::ostringstream text;
  boost::write_graphviz(text, graph, write_node, write_arrow,
                        [&](std::ostream& out) { out << picture.preamble << '\n'; });
  return text.str();
}

} // namespace imi::library
