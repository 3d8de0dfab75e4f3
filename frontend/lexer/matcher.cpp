#include "frontend/lexer/matcher.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::frontend {
namespace {

bool is_ascii(char byte) {
  return static_cast<unsigned char>(byte) < 0x80;
}

std::size_t skip_marks(std::string_view text, std::size_t offset) {
  while (offset < text.size() && !is_ascii(text[offset])) {
    const spec::Character character = spec::character_at(text, offset);
    if (!spec::is_combining_mark(character.code)) {
      break;
    }
    offset += character.size;
  }
  return offset;
}

} // namespace

void Matcher::add(const Regex& pattern, Symbol terminal) {
  pattern_size_ = 0;
  starts_.push_back(compile(pattern, add_node({.terminal = terminal})));
  subsets_.clear();
}

Matcher::NodeId Matcher::add_node(Node node) {
  nodes_.push_back(std::move(node));
  return static_cast<NodeId>(nodes_.size() - 1);
}

Matcher::NodeId Matcher::compile(const Regex& regex, NodeId next) {
  if (++pattern_size_ > max_regex_size) {
    throw RegexError(fmt::format("written out, it has more than {} parts", max_regex_size), true);
  }
  switch (regex.kind) {
  case Regex::Kind::set:
    return add_node({.set = regex.set, .next = next});
  case Regex::Kind::sequence:
    for (auto part = regex.parts.rbegin(); part != regex.parts.rend(); ++part) {
      next = compile(*part, next);
    }
    return next;
  case Regex::Kind::choice: {
    NodeId start = compile(regex.parts[0], next);
    for (std::size_t i = 1; i < regex.parts.size(); ++i) {
      start = add_node({.next = start, .fork = compile(regex.parts[i], next)});
    }
    return start;
  }
  default:
    return compile_repetition(regex, next);
  }
}

Matcher::NodeId Matcher::compile_repetition(const Regex& regex, NodeId next) {
  NodeId start = next;
  if (regex.most == Regex::unbounded) {
    start = add_node({.fork = next});
    const NodeId body = compile(regex.parts[0], start);
    nodes_[start].next = body;
  } else {
    for (std::uint32_t i = regex.least; i < regex.most; ++i) {
      start = add_node({.next = compile(regex.parts[0], start), .fork = next});
    }
  }
  for (std::uint32_t i = 0; i < regex.least; ++i) {
    start = compile(regex.parts[0], start);
  }
  return start;
}

void Matcher::clear_cache() {
  subsets_.clear();
  subset_ids_.clear();
  subset_for({});
  if (subset_for(starts_) == dead) {
    subsets_.push_back(subsets_[dead]);
  }
}

Matcher::SubsetId Matcher::subset_for(std::vector<NodeId> pending) {
  std::vector<bool> seen(nodes_.size());
  Subset subset;
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    if (seen[id]) {
      continue;
    }
    seen[id] = true;
    if (nodes_[id].fork == absent) {
      subset.nodes.push_back(id);
    } else {
      pending.push_back(nodes_[id].next);
      pending.push_back(nodes_[id].fork);
    }
  }
  std::sort(subset.nodes.begin(), subset.nodes.end());
  const auto [place, is_new] =
      subset_ids_.try_emplace(subset.nodes, static_cast<SubsetId>(subsets_.size()));
  if (is_new) {
    for (const NodeId id : subset.nodes) {
      if (subset.terminal == invalid_token) {
        subset.terminal = nodes_[id].terminal;
      }
    }
    subset.after_ascii.fill(unexplored);
    subsets_.push_back(std::move(subset));
  }
  return place->second;
}

Matcher::SubsetId Matcher::step(SubsetId from, char32_t code) {
  const auto cached = [&]() -> SubsetId& {
    Subset& subset = subsets_[from];
    return code < 0x80 ? subset.after_ascii[code]
                       : subset.after_other.try_emplace(code, unexplored).first->second;
  };
  if (const SubsetId known = cached(); known != unexplored) {
    return known;
  }
  std::vector<NodeId> targets;
  for (const NodeId id : subsets_[from].nodes) {
    if (nodes_[id].set.contains(code)) {
      targets.push_back(nodes_[id].next);
    }
  }
  if (subsets_.size() >= cached_subsets) {
    clear_cache();
    return subset_for(std::move(targets));
  }
  const SubsetId target = subset_for(std::move(targets));
  cached() = target;
  return target;
}

/// A character with its marks is read in composed form, and a mark that the pattern does not ask
/// for goes with the letter before it. So `\p{L}+` matches a name however it is encoded.
Matcher::SubsetId Matcher::step_over_accented(SubsetId from, std::string_view cluster) {
  const std::string composed = spec::normalise_name(cluster);
  const bool is_letter = spec::is_letter(spec::character_at(cluster, 0).code);
  for (std::size_t offset = 0; offset < composed.size();) {
    const spec::Character character = spec::character_at(composed, offset);
    const std::vector<NodeId>& nodes = subsets_[from].nodes;
    const bool is_wanted = std::any_of(nodes.begin(), nodes.end(), [&](NodeId id) {
      return nodes_[id].set.contains(character.code);
    });
    if (is_wanted || offset == 0 || !is_letter) {
      from = step(from, character.code);
    }
    offset += character.size;
  }
  return from;
}

Matcher::Match Matcher::longest_match(std::string_view text) {
  if (subsets_.empty()) {
    clear_cache();
  }
  Match match;
  SubsetId subset = initial;
  while (match.examined < text.size()) {
    const std::size_t offset = match.examined;
    const spec::Character character = is_ascii(text[offset])
                                          ? spec::Character{static_cast<char32_t>(text[offset]), 1}
                                          : spec::character_at(text, offset);
    const std::size_t end = skip_marks(text, offset + character.size);
    subset = end == offset + character.size
                 ? step(subset, character.code)
                 : step_over_accented(subset, text.substr(offset, end - offset));
    if (subset == dead) {
      break;
    }
    match.examined = end;
    if (subsets_[subset].terminal != invalid_token) {
      match.terminal = subsets_[subset].terminal;
      match.length = end;
    }
  }
  return match;
}

} // namespace imi::frontend
