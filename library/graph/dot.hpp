#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace imi::library {

/// A directed graph with labels, which are plain text, and Graphviz attributes, which are not.
struct Picture {
  struct Node {
    std::string label;
    std::string_view attributes{};
  };
  struct Arrow {
    std::size_t from;
    std::size_t to;
    std::string label{};
  };

  std::string_view preamble{}; ///< Statements that set attributes for the whole graph.
  std::vector<Node> nodes{};
  std::vector<Arrow> arrows{};

  std::size_t add(std::string label, std::string_view attributes = {}) {
    nodes.push_back({std::move(label), attributes});
    return nodes.size() - 1;
  }
};

std::string to_dot(const Picture& picture);

} // namespace imi::library
