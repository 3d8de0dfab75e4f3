#include "frontend/parser/parser.hpp"

#include <algorithm>

namespace imi::frontend {
namespace {

/// Tomita's algorithm. All the stacks of an LR parser share one graph, with a level of vertices
/// for each token. A vertex holds a state; an edge leads down the stack, and holds a phrase.
///
/// A reduction descends one edge at a time. While it is on the top level, whose vertices can
/// still get edges, it also waits at each vertex for those to come. So every path is reduced
/// exactly once, whatever empty phrases and cycles the grammar has.
class GraphStack {
public:
  GraphStack(const Parser& parser, const Sentence& sentence)
      : rules_(parser.rules), precedence_(parser.precedence), table_(parser.table),
        sentence_(sentence) {
    const std::size_t usual_size = 3 * sentence.lexemes.size();
    vertices_.reserve(usual_size);
    edges_.reserve(usual_size);
    forest_.phrases.reserve(usual_size);
    forest_.cells.reserve(usual_size);
  }

  Parse run(std::span<const spec::NonterminalId> starts) {
    for (const spec::NonterminalId start : starts) {
      arrivals_.push_back({absent, start});
    }
    Parse parse;
    for (;; ++position_) {
      steps_left_ += max_parse_steps_per_token;
      const Lexeme& next = sentence_.lexemes[position_];
      const bool viable = build_level(next);
      if (steps_left_ == 0) {
        parse.outcome = Parse::Outcome::too_ambiguous;
      } else if (!viable) {
        explain_rejection(parse);
      } else if (next.terminal != end_of_text) {
        arrivals_.swap(shifts_);
        continue;
      }
      parse.position = position_;
      parse.forest = std::move(forest_);
      return parse;
    }
  }

private:
  using VertexId = std::uint32_t;

  struct Vertex {
    StateId state;
    PhraseId first_edge = absent;
    std::uint32_t newest_above = absent; ///< Into above_; left over if that entry is not its own.
  };
  /// Numbered like its phrase.
  struct Edge {
    VertexId below;
    PhraseId next;
  };
  /// An edge from the top level, listed by the vertex that it leads to.
  struct Above {
    VertexId below;
    VertexId top;
    PhraseId edge;
    std::uint32_t next;
  };
  struct Shift {
    VertexId below;
    StateId state;
  };
  struct Descent {
    RuleId rule;
    std::uint32_t remaining;
    VertexId vertex;
    std::uint32_t parts;
  };

  /// Takes in the previous token, and makes every reduction that `next` allows. Tells whether
  /// some stack can go on with it.
  bool build_level(const Lexeme& next) {
    next_ = next;
    level_ = static_cast<VertexId>(vertices_.size());
    shifts_.clear();
    above_.clear();
    waiting_.clear();
    forest_.roots.clear();
    for (const Shift& shift : arrivals_) {
      const VertexId top = top_vertex(shift.state);
      if (shift.below != absent) {
        link(top, shift.below, {.begin = position_ - 1, .end = position_});
      }
    }
    for (; !descents_.empty() && steps_left_ > 0; --steps_left_) {
      const Descent descent = descents_.back();
      descents_.pop_back();
      descend(descent);
    }
    descents_.clear();
    return !shifts_.empty() || (next.terminal == end_of_text && !forest_.roots.empty());
  }

  VertexId top_vertex(StateId state) {
    for (VertexId vertex = level_; vertex < vertices_.size(); ++vertex) {
      if (vertices_[vertex].state == state) {
        return vertex;
      }
    }
    const auto vertex = static_cast<VertexId>(vertices_.size());
    vertices_.push_back({state});
    plan_actions(vertex, table_.states[state]);
    return vertex;
  }

  /// A hole is shifted as any symbol of its sort, and allows every reduction before it.
  void plan_actions(VertexId vertex, const State& state) {
    const bool is_hole = next_.hole != absent;
    for (const Reduction& reduction : state.reductions) {
      if (is_hole || table_.applies(reduction, next_.terminal)) {
        const auto length = static_cast<std::uint32_t>(rules_[reduction.rule].symbols.size());
        descents_.push_back({reduction.rule, length, vertex, absent});
      }
    }
    if (is_hole) {
      for (const Transition& transition : state.transitions) {
        if (rules_.accepts(transition.symbol, sentence_.holes[next_.hole].sort)) {
          shifts_.push_back({vertex, transition.target});
        }
      }
    } else if (!state.needs_glue || !is_apart(next_, position_)) {
      if (const StateId target = state.after(next_.terminal); target != absent) {
        shifts_.push_back({vertex, target});
      }
    }
  }

  /// A hole needs a space to end it, so that space does not count.
  [[nodiscard]] bool is_apart(const Lexeme& lexeme, std::uint32_t position) const {
    return lexeme.after_space && lexeme.hole == absent && position > 0 &&
           sentence_.lexemes[position - 1].hole == absent;
  }

  void descend(const Descent& descent) {
    if (descent.remaining == 0) {
      reduce(descent);
      return;
    }
    if (descent.vertex >= level_) {
      waiting_.push_back(descent);
    }
    for (PhraseId edge = vertices_[descent.vertex].first_edge; edge != absent;
         edge = edges_[edge].next) {
      follow(descent, edge);
    }
  }

  /// Takes the edge's phrase as the next part from the right, unless it is barred there.
  void follow(const Descent& descent, PhraseId edge) {
    const Phrase& part = forest_.phrases[edge];
    const std::uint32_t index = descent.remaining - 1;
    if ((descent.parts == absent && precedence_.bars_after(descent.rule, part.exposure.left)) ||
        (index == 0 && precedence_.bars_before(part.exposure.right, descent.rule)) ||
        (rules_.is_glued(descent.rule, index) && part.begin < part.end &&
         is_apart(sentence_.lexemes[part.begin], part.begin))) {
      return;
    }
    const auto cell = static_cast<std::uint32_t>(forest_.cells.size());
    forest_.cells.push_back({edge, descent.parts});
    descents_.push_back({descent.rule, index, edges_[edge].below, cell});
  }

  void reduce(const Descent& descent) {
    Phrase phrase{
        .rule = descent.rule, .begin = position_, .end = position_, .parts = descent.parts};
    if (descent.parts != absent) {
      const Phrase& first = forest_.phrases[forest_.cells[descent.parts].phrase];
      PhraseId last = absent;
      forest_.for_each_part(phrase, [&](PhraseId part) { last = part; });
      phrase.begin = first.begin;
      phrase.exposure =
          precedence_.expose(descent.rule, first.exposure, forest_.phrases[last].exposure);
    }
    if (rules_.is_entry(descent.rule)) {
      add_root(phrase);
      return;
    }
    const Symbol reduced = rules_.symbol_of(rules_[descent.rule].nonterminal);
    const StateId target = table_.states[vertices_[descent.vertex].state].after(reduced);
    link(top_vertex(target), descent.vertex, phrase);
  }

  /// Phrases with different exposures get edges of their own, as different operators take them.
  void link(VertexId top, VertexId below, const Phrase& phrase) {
    std::uint32_t newest = vertices_[below].newest_above;
    if (newest >= above_.size() || above_[newest].below != below) {
      newest = absent;
    }
    for (std::uint32_t i = newest; i != absent; i = above_[i].next) {
      if (above_[i].top == top && forest_.phrases[above_[i].edge].exposure == phrase.exposure) {
        add_rival(above_[i].edge, phrase);
        return;
      }
    }
    const PhraseId edge = add_phrase(phrase, {below, vertices_[top].first_edge});
    vertices_[top].first_edge = edge;
    vertices_[below].newest_above = static_cast<std::uint32_t>(above_.size());
    above_.push_back({below, top, edge, newest});
    for (const Descent& descent : waiting_) {
      if (descent.vertex == top) {
        follow(descent, edge);
      }
    }
  }

  PhraseId add_phrase(const Phrase& phrase, Edge edge = {absent, absent}) {
    forest_.phrases.push_back(phrase);
    edges_.push_back(edge);
    return static_cast<PhraseId>(edges_.size() - 1);
  }

  void add_rival(PhraseId first, Phrase phrase) {
    phrase.rival = forest_.phrases[first].rival;
    const PhraseId rival = add_phrase(phrase);
    forest_.phrases[first].rival = rival;
    forest_.has_rivals = true;
  }

  void add_root(const Phrase& phrase) {
    for (const PhraseId root : forest_.roots) {
      if (forest_.phrases[root].rule == phrase.rule) {
        add_rival(root, phrase);
        return;
      }
    }
    forest_.roots.push_back(add_phrase(phrase));
  }

  /// Builds the last level again for each terminal. The table's own lookaheads would not do,
  /// since they merge contexts.
  void explain_rejection(Parse& parse) {
    parse.outcome = Parse::Outcome::rejected;
    const Symbol found = sentence_.lexemes[position_].terminal;
    const std::size_t vertex_count = vertices_.size();
    const std::size_t phrase_count = edges_.size();
    const std::size_t cell_count = forest_.cells.size();
    const std::size_t steps = steps_left_ + max_parse_steps;
    for (Symbol terminal = 0; terminal < rules_.terminal_count(); ++terminal) {
      steps_left_ = steps;
      if (build_level({.terminal = terminal})) {
        parse.expected.push_back(terminal);
        parse.wanted_glue = parse.wanted_glue || terminal == found;
      }
      vertices_.resize(vertex_count);
      edges_.resize(phrase_count);
      forest_.phrases.resize(phrase_count);
      forest_.cells.resize(cell_count);
    }
    forest_.roots.clear();
  }

  const Rules& rules_;
  const Precedence& precedence_;
  const Table& table_;
  const Sentence& sentence_;
  Forest forest_;
  std::vector<Vertex> vertices_;
  std::vector<Edge> edges_;
  std::size_t steps_left_ = max_parse_steps;

  // The top level.
  std::uint32_t position_ = 0;
  Lexeme next_;
  VertexId level_ = 0;
  std::vector<Shift> arrivals_;
  std::vector<Shift> shifts_;
  std::vector<Above> above_;
  std::vector<Descent> descents_;
  std::vector<Descent> waiting_;
};

} // namespace

Parse Parser::parse(const Sentence& sentence, std::span<const spec::NonterminalId> starts) const {
  return GraphStack(*this, sentence).run(starts);
}

} // namespace imi::frontend
