#include "spec/notation/import_order.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>

#include <algorithm>

namespace imi::spec::notation {
namespace {

using ImportGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;

/// A depth-first search finishes a module after its imports, and a back edge closes a cycle.
class OrderVisitor : public boost::default_dfs_visitor {
public:
  explicit OrderVisitor(ImportOrder& order) : order_(&order) {}

  void discover_vertex(std::size_t module, const ImportGraph& /*graph*/) {
    path_.push_back(module);
  }

  void back_edge(ImportGraph::edge_descriptor edge, const ImportGraph& graph) {
    if (order_->cycle.empty()) {
      order_->cycle.assign(std::find(path_.begin(), path_.end(), boost::target(edge, graph)),
                           path_.end());
    }
  }

  void finish_vertex(std::size_t module, const ImportGraph& /*graph*/) {
    path_.pop_back();
    order_->modules.push_back(module);
  }

private:
  ImportOrder* order_;
  std::vector<std::size_t> path_;
};

} // namespace

ImportOrder order_imports(const std::vector<std::vector<std::size_t>>& imports) {
  ImportGraph graph(imports.size());
  for (std::size_t module = 0; module < imports.size(); ++module) {
    for (const std::size_t imported : imports[module]) {
      boost::add_edge(module, imported, graph);
    }
  }
  ImportOrder order;
  std::vector<boost::default_color_type> colours(imports.size());
  boost::depth_first_visit(graph, 0, OrderVisitor(order), colours.data());
  return order;
}

} // namespace imi::spec::notation
