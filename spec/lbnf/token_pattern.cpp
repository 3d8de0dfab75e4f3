#include "spec/lbnf/token_pattern.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>

#include <optional>

namespace imi::spec::lbnf {
namespace {

/// Pairs of a first and a last code point.
using CodeRanges = std::vector<std::pair<char32_t, char32_t>>;

/// A set of characters is kept as one, since only sets can be subtracted.
struct Pattern {
  std::optional<CodeRanges> set{};
  std::string other{};

  [[nodiscard]] std::string text() const {
    if (!set) {
      return other;
    }
    std::string text = "[";
    const auto append = [&](char32_t code) {
      if (code < 0x80 && (is_letter(code) || is_digit(code))) {
        text += static_cast<char>(code);
      } else {
        text += fmt::format("\\x{{{:x}}}", static_cast<std::uint32_t>(code));
      }
    };
    for (const auto& [first, last] : *set) {
      append(first);
      if (last != first) {
        text += '-';
        append(last);
      }
    }
    return text + "]";
  }
};

CodeRanges without(CodeRanges ranges, const CodeRanges& removed) {
  for (const auto& [low, high] : removed) {
    CodeRanges rest;
    for (const auto& [first, last] : ranges) {
      if (first < low) {
        rest.emplace_back(first, std::min<char32_t>(last, low - 1));
      }
      if (last > high) {
        rest.emplace_back(std::max<char32_t>(first, high + 1), last);
      }
    }
    ranges = std::move(rest);
  }
  return ranges;
}

CodeRanges characters_of(std::string_view text) {
  CodeRanges ranges;
  for (std::size_t offset = 0; offset < text.size(); offset += character_at(text, offset).size) {
    ranges.emplace_back(character_at(text, offset).code, character_at(text, offset).code);
  }
  return ranges;
}

/// BNFC's letters are those of Latin-1.
Pattern named_pattern(const SourcePtr& source, const Node& name) {
  if (name.text == "eps") {
    return {.other = "()"};
  }
  CodeRanges ranges;
  if (name.text == "upper" || name.text == "letter") {
    ranges = {{U'A', U'Z'}, {U'À', U'Ö'}, {U'Ø', U'Þ'}};
  }
  if (name.text == "lower" || name.text == "letter") {
    ranges.insert(ranges.end(), {{U'a', U'z'}, {U'ß', U'ö'}, {U'ø', U'ÿ'}});
  } else if (name.text == "digit") {
    ranges = {{U'0', U'9'}};
  } else if (name.text == "char") {
    ranges = {{0, 0x10FFFF}};
  }
  if (ranges.empty()) {
    refuse(source, name.span,
           "a regular expression's names are digit, letter, upper, lower, char and eps");
  }
  return {.set = std::move(ranges)};
}

Pattern combine(const SourcePtr& source, const Node& node, Pattern left, const Pattern& right) {
  const bool are_sets = left.set && right.set;
  if (node.kind == Node::Kind::sequence) {
    return {.other = left.text() + right.text()};
  }
  if (node.kind == Node::Kind::difference) {
    if (!are_sets) {
      refuse(source, node.span, "`-` subtracts only a set of characters from another");
    }
    return {.set = without(*left.set, *right.set)};
  }
  if (!are_sets) {
    return {.other = left.text() + "|" + right.text()};
  }
  left.set->insert(left.set->end(), right.set->begin(), right.set->end());
  return left;
}

Pattern translate(const SourcePtr& source, const Node& node) {
  switch (node.kind) {
  case Node::Kind::name:
    return named_pattern(source, node);
  case Node::Kind::character:
    return {.set = characters_of(node.text)};
  case Node::Kind::any_of:
    return {.set = characters_of(node[0].text)};
  case Node::Kind::all_of: {
    Pattern sequence;
    for (const auto& character : characters_of(node[0].text)) {
      sequence.other += Pattern{.set = CodeRanges{character}}.text();
    }
    return sequence;
  }
  default:
    Pattern result = translate(source, node[0]);
    for (std::size_t i = 1; i < node.parts.size(); ++i) {
      if (node.kind == Node::Kind::repetition) {
        result = {.other = (result.set ? result.text() : "(" + result.other + ")") + node[i].text};
      } else {
        result = combine(source, node, std::move(result), translate(source, node[i]));
      }
    }
    if (node.kind == Node::Kind::choice && node.parts.size() > 1 && !result.set) {
      result.other = "(" + result.other + ")";
    }
    return result;
  }
}

} // namespace

std::string token_pattern(const SourcePtr& source, const Node& regular) {
  return translate(source, regular).text();
}

} // namespace imi::spec::lbnf
