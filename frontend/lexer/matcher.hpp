#pragma once

#include "frontend/grammar/rules.hpp"
#include "frontend/lexer/regex.hpp"

#include <array>
#include <map>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace imi::frontend {

/// The size of one regular expression with its repetitions written out.
inline constexpr std::size_t max_regex_size = 100'000;

/// Finds the longest match among many patterns. They make one Thompson automaton, whose subset
/// automaton is built only as far as the texts need it.
class Matcher {
public:
  struct Match {
    Symbol terminal = invalid_token;
    std::size_t length = 0;
    std::size_t examined = 0; ///< How far some pattern went.
  };

  /// Of two patterns that match equally far, the one added first wins. Throws RegexError.
  void add(const Regex& pattern, Symbol terminal);
  Match longest_match(std::string_view text);

private:
  using NodeId = std::uint32_t;
  using SubsetId = std::uint16_t;
  static constexpr SubsetId dead = 0;
  static constexpr SubsetId initial = 1;
  static constexpr SubsetId unexplored = 0xFFFF;
  static constexpr std::size_t cached_subsets = 10'000;

  /// Reads a character of `set` and goes to `next`; or forks; or accepts `terminal`.
  struct Node {
    CharacterSet set{};
    NodeId next = absent;
    NodeId fork = absent;
    Symbol terminal = invalid_token;
  };
  struct Subset {
    std::vector<NodeId> nodes;
    Symbol terminal = invalid_token;
    std::array<SubsetId, 128> after_ascii{};
    std::unordered_map<char32_t, SubsetId> after_other{};
  };

  NodeId add_node(Node node);
  NodeId compile(const Regex& regex, NodeId next);
  NodeId compile_repetition(const Regex& regex, NodeId next);
  void clear_cache();
  SubsetId subset_for(std::vector<NodeId> pending);
  SubsetId step(SubsetId from, char32_t code);
  SubsetId step_over_accented(SubsetId from, std::string_view cluster);

  std::vector<Node> nodes_;
  std::vector<NodeId> starts_;
  std::size_t pattern_size_ = 0;
  std::vector<Subset> subsets_;
  std::map<std::vector<NodeId>, SubsetId> subset_ids_;
};

} // namespace imi::frontend
