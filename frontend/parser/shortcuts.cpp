#include "frontend/parser/shortcuts.hpp"

#include <algorithm>

namespace imi::frontend {
namespace {

constexpr std::size_t shortest_shortcut = 16;
constexpr std::size_t most_exits = 8;
/// Remembering a landing takes about as much time and memory as this many of the parser's steps.
constexpr std::size_t steps_per_landing = 8;

std::array<std::uint32_t, 5> key_of(const StackGraph& graph, const Landing& landing, Symbol next) {
  const Phrase& phrase = landing.phrase;
  return {landing.below, graph.parser.rules[phrase.rule].nonterminal, phrase.exposure.left,
          phrase.exposure.right, next};
}

/// Whether all that can come of a phrase in this state is that it ends a longer one.
bool only_reduces(const StackGraph& graph, const State& state, const Phrase& phrase, Symbol next) {
  const Rules& rules = graph.parser.rules;
  const auto is_not_longer = [&](const Reduction& reduction) {
    return graph.parser.table.applies(reduction, next) &&
           (rules.is_entry(reduction.rule) || rules[reduction.rule].symbols.empty());
  };
  const auto may_shift = [&](const Continuation& item) {
    const Symbol symbol = rules[item.rule].symbols[item.dot];
    return (symbol == next || !rules.is_terminal(symbol)) &&
           graph.admits(item.rule, item.dot - 1, phrase);
  };
  return std::none_of(state.reductions.begin(), state.reductions.end(), is_not_longer) &&
         (state.after(next) == absent ||
          std::none_of(state.continuations.begin(), state.continuations.end(), may_shift));
}

/// Adds the landings of the rule's phrases that end in the given one.
void add_longer(const StackGraph& graph, const Landing& last, RuleId rule,
                std::vector<Landing>& longer, std::size_t& steps_left) {
  struct Path {
    std::uint32_t index; ///< Of `first` among the rule's symbols.
    Landing first;
  };
  const auto length = static_cast<std::uint32_t>(graph.parser.rules[rule].symbols.size());
  for (std::vector<Path> paths{{length - 1, last}}; !paths.empty() && steps_left > 0;
       --steps_left) {
    const auto [index, first] = paths.back();
    paths.pop_back();
    if (!graph.admits(rule, index, first.phrase)) {
      continue;
    }
    if (index == 0) {
      const Exposure exposure =
          graph.parser.precedence.expose(rule, first.phrase.exposure, last.phrase.exposure);
      longer.push_back({first.below,
                        {.rule = rule,
                         .begin = first.phrase.begin,
                         .end = last.phrase.end,
                         .exposure = exposure}});
      continue;
    }
    for (PhraseId edge = graph.vertices[first.below].first_edge; edge != absent;
         edge = graph.edges[edge].next) {
      paths.push_back({index - 1, {graph.edges[edge].below, graph.forest.phrases[edge]}});
    }
  }
}

} // namespace

const std::vector<Landing>* Shortcuts::exits(const StackGraph& graph, const Landing& landing,
                                             Symbol next, std::size_t& steps_left) {
  if (landing.phrase.begin == landing.phrase.end) {
    return nullptr; // It is on the top level, which may still grow.
  }
  const Chain& chain = explore(graph, landing, next, steps_left);
  if (chain.length < shortest_shortcut) {
    return nullptr;
  }
  exits_.clear();
  for (const auto& [below, phrase] : chain.exits) {
    if (withdrawn_.contains({phrase.begin, landing.phrase.end})) {
      return nullptr;
    }
    exits_.push_back({below,
                      {.rule = phrase.rule,
                       .begin = phrase.begin,
                       .end = landing.phrase.end,
                       .exposure = phrase.exposure}});
  }
  return &exits_;
}

/// Depth first. A landing counts as its own exit until its successors are done, which cuts cycles.
const Shortcuts::Chain& Shortcuts::explore(const StackGraph& graph, const Landing& start,
                                           Symbol next, std::size_t& steps_left) {
  struct Visit {
    Chain* chain;
    std::vector<Landing> successors{};
    Chain gathered{};
  };
  std::vector<Visit> path;
  const auto enter = [&](const Landing& landing) -> const Chain& {
    const auto [place, is_new] = chains_.try_emplace(key_of(graph, landing, next));
    if (is_new) {
      steps_left -= std::min(steps_left, steps_per_landing);
      place->second.exits = {landing};
      const State& state = graph.parser.table.states[graph.state_after(landing)];
      if (only_reduces(graph, state, landing.phrase, next)) {
        path.push_back({&place->second});
        for (const Reduction& reduction : state.reductions) {
          if (graph.parser.table.applies(reduction, next)) {
            add_longer(graph, landing, reduction.rule, path.back().successors, steps_left);
          }
        }
      }
    }
    return place->second;
  };

  const Chain& result = enter(start);
  while (!path.empty()) {
    const std::size_t depth = path.size();
    if (path.back().gathered.exits.size() > most_exits) {
      path.pop_back();
    } else if (path.back().successors.empty()) {
      *path.back().chain = std::move(path.back().gathered);
      path.pop_back();
    } else if (const Chain& chain = enter(Landing(path.back().successors.back()));
               path.size() == depth) {
      path.back().successors.pop_back();
      Chain& gathered = path.back().gathered;
      gathered.length = std::max(gathered.length, chain.length + 1);
      for (const Landing& exit : chain.exits) {
        if (std::none_of(gathered.exits.begin(), gathered.exits.end(), [&](const Landing& known) {
              return key_of(graph, known, next) == key_of(graph, exit, next);
            })) {
          gathered.exits.push_back(exit);
        }
      }
    }
  }
  return result;
}

bool Shortcuts::withdraw_used(const Forest& forest) {
  chains_.clear();
  const std::size_t earlier = withdrawn_.size();
  std::vector<bool> seen(forest.phrases.size());
  for (std::vector<PhraseId> pending = forest.roots; !pending.empty();) {
    const PhraseId id = pending.back();
    pending.pop_back();
    if (id == absent || seen[id]) {
      continue;
    }
    seen[id] = true;
    const Phrase& phrase = forest.phrases[id];
    if (phrase.rule != absent && phrase.parts == absent && phrase.begin < phrase.end) {
      withdrawn_.emplace(phrase.begin, phrase.end);
    }
    pending.push_back(phrase.rival);
    forest.for_each_part(phrase, [&](PhraseId part) { pending.push_back(part); });
  }
  return withdrawn_.size() > earlier;
}

} // namespace imi::frontend
