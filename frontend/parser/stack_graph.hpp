#pragma once

#include "frontend/parser/parser.hpp"

#include <vector>

namespace imi::frontend {

using VertexId = std::uint32_t;

/// A reduced phrase, and the vertex that it is to be pushed on.
struct Landing {
  VertexId below;
  Phrase phrase;
};

/// All the stacks of an LR parser as one graph, with a level of vertices for each token. A vertex
/// holds a state; an edge leads down the stack, and holds a phrase.
struct StackGraph {
  struct Vertex {
    StateId state;
    PhraseId first_edge = absent;
    std::uint32_t newest_above = absent; ///< The parser's note of the edges that lead here.
  };
  struct Edge {
    VertexId below;
    PhraseId next;
  };

  StackGraph(const Parser& grammar, const Sentence& text) : parser(grammar), sentence(text) {
    const std::size_t usual_size = 3 * sentence.lexemes.size();
    vertices.reserve(usual_size);
    edges.reserve(usual_size);
    forest.phrases.reserve(usual_size);
    forest.cells.reserve(usual_size);
  }

  [[nodiscard]] StateId state_after(const Landing& landing) const {
    const Symbol reduced = parser.rules.symbol_of(parser.rules[landing.phrase.rule].nonterminal);
    return parser.table.states[vertices[landing.below].state].after(reduced);
  }

  /// Whether priorities and spacing let a phrase be the rule's part at the index.
  [[nodiscard]] bool admits(RuleId rule, std::uint32_t index, const Phrase& part) const {
    const bool is_last = index + 1 == parser.rules[rule].symbols.size();
    return !(is_last && parser.precedence.bars_after(rule, part.exposure.left)) &&
           !(index == 0 && parser.precedence.bars_before(part.exposure.right, rule)) &&
           !(parser.rules.is_glued(rule, index) && part.begin < part.end &&
             sentence.is_apart(part.begin));
  }

  const Parser& parser;
  const Sentence& sentence;
  std::vector<Vertex> vertices;
  std::vector<Edge> edges; ///< Numbered like their phrases.
  Forest forest;
};

} // namespace imi::frontend
