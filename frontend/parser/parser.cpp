#include "frontend/parser/parser.hpp"

#include "frontend/parser/shortcuts.hpp"
#include "frontend/parser/stack_graph.hpp"

namespace imi::frontend {
namespace {

/// Tomita's algorithm: an LR parser that takes all the actions of a conflict, on a stack graph.
///
/// A reduction descends one edge at a time. While it is on the top level, whose vertices can
/// still get edges, it also waits at each vertex for those to come. So every path is reduced
/// exactly once, whatever empty phrases and cycles the grammar has.
class ParseRun {
public:
  /// The shortcuts may be null.
  ParseRun(const Parser& parser, const Sentence& sentence, Shortcuts* shortcuts)
      : rules_(parser.rules), precedence_(parser.precedence), table_(parser.table),
        sentence_(sentence), shortcuts_(shortcuts), graph_(parser, sentence) {}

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
      parse.forest = std::move(graph_.forest);
      return parse;
    }
  }

private:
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
    level_ = static_cast<VertexId>(graph_.vertices.size());
    shifts_.clear();
    above_.clear();
    waiting_.clear();
    graph_.forest.roots.clear();
    for (const Shift& shift : arrivals_) {
      const VertexId top = top_vertex(shift.state);
      if (shift.below != absent) {
        link(top, shift.below, {.begin = position_ - 1, .end = position_});
      }
    }
    while (!descents_.empty() && steps_left_ > 0) {
      const Descent descent = descents_.back();
      descents_.pop_back();
      descend(descent);
    }
    descents_.clear();
    return !shifts_.empty() || (next.terminal == end_of_text && !graph_.forest.roots.empty());
  }

  VertexId top_vertex(StateId state) {
    for (VertexId vertex = level_; vertex < graph_.vertices.size(); ++vertex) {
      if (graph_.vertices[vertex].state == state) {
        return vertex;
      }
    }
    const auto vertex = static_cast<VertexId>(graph_.vertices.size());
    graph_.vertices.push_back({state});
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
    } else if (!state.needs_glue || !next_.after_space || !sentence_.is_apart(position_)) {
      if (const StateId target = state.after(next_.terminal); target != absent) {
        shifts_.push_back({vertex, target});
      }
    }
  }

  void take_step() { steps_left_ -= steps_left_ > 0 ? 1 : 0; }

  void descend(const Descent& descent) {
    if (descent.remaining == 0) {
      reduce(descent);
      return;
    }
    if (descent.vertex >= level_) {
      waiting_.push_back(descent);
    }
    for (PhraseId edge = graph_.vertices[descent.vertex].first_edge; edge != absent;
         edge = graph_.edges[edge].next) {
      follow(descent, edge);
    }
  }

  /// Takes the edge's phrase as the next part from the right, unless it is barred there.
  void follow(const Descent& descent, PhraseId edge) {
    take_step();
    const std::uint32_t index = descent.remaining - 1;
    if (!graph_.admits(descent.rule, index, graph_.forest.phrases[edge])) {
      return;
    }
    const auto cell = static_cast<std::uint32_t>(graph_.forest.cells.size());
    graph_.forest.cells.push_back({edge, descent.parts});
    descents_.push_back({descent.rule, index, graph_.edges[edge].below, cell});
  }

  void reduce(const Descent& descent) {
    take_step();
    Phrase phrase{
        .rule = descent.rule, .begin = position_, .end = position_, .parts = descent.parts};
    if (descent.parts != absent) {
      const Phrase& first = graph_.forest.phrases[graph_.forest.cells[descent.parts].phrase];
      PhraseId last = absent;
      graph_.forest.for_each_part(phrase, [&](PhraseId part) { last = part; });
      phrase.begin = first.begin;
      phrase.exposure =
          precedence_.expose(descent.rule, first.exposure, graph_.forest.phrases[last].exposure);
    }
    if (rules_.is_entry(descent.rule)) {
      add_root(phrase);
      return;
    }
    const Landing landing{descent.vertex, phrase};
    const std::vector<Landing>* exits =
        shortcuts_ != nullptr && next_.hole == absent
            ? shortcuts_->exits(graph_, landing, next_.terminal, steps_left_)
            : nullptr;
    for (const Landing& exit : exits != nullptr ? *exits : std::span(&landing, 1)) {
      link(top_vertex(graph_.state_after(exit)), exit.below, exit.phrase);
    }
  }

  /// Phrases with different exposures get edges of their own, as different operators take them.
  void link(VertexId top, VertexId below, const Phrase& phrase) {
    std::uint32_t newest = graph_.vertices[below].newest_above;
    if (newest >= above_.size() || above_[newest].below != below) {
      newest = absent;
    }
    for (std::uint32_t i = newest; i != absent; i = above_[i].next) {
      if (above_[i].top == top &&
          graph_.forest.phrases[above_[i].edge].exposure == phrase.exposure) {
        add_rival(above_[i].edge, phrase);
        return;
      }
    }
    const PhraseId edge = add_phrase(phrase, {below, graph_.vertices[top].first_edge});
    graph_.vertices[top].first_edge = edge;
    graph_.vertices[below].newest_above = static_cast<std::uint32_t>(above_.size());
    above_.push_back({below, top, edge, newest});
    for (const Descent& descent : waiting_) {
      if (descent.vertex == top) {
        follow(descent, edge);
      }
    }
  }

  PhraseId add_phrase(const Phrase& phrase, StackGraph::Edge edge = {absent, absent}) {
    graph_.forest.phrases.push_back(phrase);
    graph_.edges.push_back(edge);
    return static_cast<PhraseId>(graph_.edges.size() - 1);
  }

  void add_rival(PhraseId first, Phrase phrase) {
    phrase.rival = graph_.forest.phrases[first].rival;
    const PhraseId rival = add_phrase(phrase);
    graph_.forest.phrases[first].rival = rival;
    ++graph_.forest.rival_count;
  }

  void add_root(const Phrase& phrase) {
    for (const PhraseId root : graph_.forest.roots) {
      if (graph_.forest.phrases[root].rule == phrase.rule) {
        add_rival(root, phrase);
        return;
      }
    }
    graph_.forest.roots.push_back(add_phrase(phrase));
  }

  /// Builds the last level again for each terminal. The table's own lookaheads would not do,
  /// since they merge contexts.
  void explain_rejection(Parse& parse) {
    parse.outcome = Parse::Outcome::rejected;
    const Symbol found = sentence_.lexemes[position_].terminal;
    const std::size_t vertex_count = graph_.vertices.size();
    const std::size_t phrase_count = graph_.edges.size();
    const std::size_t cell_count = graph_.forest.cells.size();
    const std::size_t steps = steps_left_ + max_parse_steps;
    for (Symbol terminal = 0; terminal < rules_.terminal_count(); ++terminal) {
      steps_left_ = steps;
      if (build_level({.terminal = terminal})) {
        parse.expected.push_back(terminal);
        parse.wanted_glue = parse.wanted_glue || terminal == found;
      }
      graph_.vertices.resize(vertex_count);
      graph_.edges.resize(phrase_count);
      graph_.forest.phrases.resize(phrase_count);
      graph_.forest.cells.resize(cell_count);
    }
    graph_.forest.roots.clear();
  }

  const Rules& rules_;
  const Precedence& precedence_;
  const Table& table_;
  const Sentence& sentence_;
  Shortcuts* shortcuts_;
  StackGraph graph_;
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
  Parse parse = ParseRun(*this, sentence, nullptr).run(starts);
  // Shortcuts do not help where most of the work went into rivals.
  if (parse.outcome == Parse::Outcome::too_ambiguous &&
      2 * parse.forest.rival_count < parse.forest.phrases.size()) {
    Shortcuts shortcuts;
    do {
      parse = {};
      parse = ParseRun(*this, sentence, &shortcuts).run(starts);
    } while (parse.outcome == Parse::Outcome::accepted && shortcuts.withdraw_used(parse.forest));
  }
  return parse;
}

} // namespace imi::frontend
