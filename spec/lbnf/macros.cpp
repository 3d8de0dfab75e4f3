#include "spec/lbnf/macros.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace imi::spec::lbnf {
namespace {

Node leaf(Node::Kind kind, const Node& origin, std::string text = {}) {
  return {kind, origin.span, std::move(text)};
}

/// BNFC takes a literal that holds spaces for several, and an empty one for none.
Node make_rule(const Node& origin, Node label, Node category, const std::vector<Node>& items) {
  Node words = leaf(Node::Kind::items, origin);
  for (const Node& item : items) {
    if (item.kind != Node::Kind::string) {
      words.parts.push_back(item);
      continue;
    }
    for (std::size_t begin = 0, end = 0; begin < item.text.size(); begin = end + 1) {
      end = std::min(item.text.find_first_of(" \t\n\r", begin), item.text.size());
      if (end > begin) {
        words.parts.push_back(leaf(item.kind, item, item.text.substr(begin, end - begin)));
      }
    }
  }
  Node rule = leaf(origin.kind == Node::Kind::internal ? origin.kind : Node::Kind::rule, origin);
  rule.parts = {std::move(label), std::move(category), std::move(words)};
  return rule;
}

std::vector<Node> list_rules(const Node& macro) {
  const bool is_nonempty = macro[0].kind == Node::Kind::nonempty;
  const Node& element = macro[is_nonempty ? 1 : 0];
  const Node& mark = macro.parts.back();
  const bool separates = macro.kind == Node::Kind::separator &&
                         mark.text.find_first_not_of(" \t\n\r") != std::string::npos;
  const Node list{.kind = Node::Kind::list, .span = element.span, .parts = {element}};
  std::vector<Node> rules;
  const auto add = [&](Node::Kind label, const std::vector<Node>& items) {
    rules.push_back(make_rule(macro, leaf(label, macro), list, items));
  };
  if (!is_nonempty) {
    add(Node::Kind::nil_label, {});
  }
  if (separates) {
    add(Node::Kind::singleton_label, {element});
  } else if (is_nonempty) {
    add(Node::Kind::singleton_label, {element, mark});
  }
  add(Node::Kind::cons_label, {element, mark, list});
  return rules;
}

std::vector<Node> coercion_rules(const SourcePtr& source, const Node& macro) {
  const std::string& digits = macro[1].text;
  unsigned highest = max_levels + 1;
  std::from_chars(digits.data(), digits.data() + digits.size(), highest);
  if (highest > max_levels) {
    refuse_at_limit({source, macro[1].span},
                    fmt::format("the limit is {} precedence levels", max_levels));
  }
  const auto level = [&](unsigned number) {
    return leaf(Node::Kind::name, macro[0],
                macro[0].text + (number == 0 ? "" : std::to_string(number)));
  };
  const Node label = leaf(Node::Kind::no_label, macro);
  std::vector<Node> rules;
  for (unsigned number = 0; number < highest; ++number) {
    rules.push_back(make_rule(macro, label, level(number), {level(number + 1)}));
  }
  rules.push_back(make_rule(
      macro, label, level(highest),
      {leaf(Node::Kind::string, macro, "("), level(0), leaf(Node::Kind::string, macro, ")")}));
  return rules;
}

std::string label_part(const Node& category) {
  return category.kind == Node::Kind::list ? "List" + label_part(category[0]) : category.text;
}

bool is_word(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size(); offset += character_at(text, offset).size) {
    const char32_t code = character_at(text, offset).code;
    if (!is_letter(code) && !is_digit(code) && code != U'_' && code != U'\'') {
      return false;
    }
  }
  return true;
}

/// The labels are BNFC's: `Type_int` for a keyword, `TypeIdent` for a category, else `Type1`.
std::vector<Node> unlabelled_rules(const Node& macro) {
  std::vector<Node> rules;
  unsigned number = 0;
  for (std::size_t i = 1; i < macro.parts.size(); ++i) {
    const std::vector<Node>& items = macro[i].parts;
    std::string label = macro[0].text;
    if (items.size() == 1 && items[0].kind != Node::Kind::string) {
      label += label_part(items[0]);
    } else if (items.size() == 1 && is_word(items[0].text)) {
      label += "_" + items[0].text;
    } else {
      label += std::to_string(++number);
    }
    rules.push_back(make_rule(macro[i], leaf(Node::Kind::name, macro[i], label), macro[0], items));
  }
  return rules;
}

} // namespace

std::vector<Node> rules_of(const SourcePtr& source, const Node& definition) {
  switch (definition.kind) {
  case Node::Kind::rule:
  case Node::Kind::internal:
    return {make_rule(definition, definition[0], definition[1], definition[2].parts)};
  case Node::Kind::separator:
  case Node::Kind::terminator:
    return list_rules(definition);
  case Node::Kind::coercions:
    return coercion_rules(source, definition);
  case Node::Kind::rules:
    return unlabelled_rules(definition);
  default:
    return {};
  }
}

} // namespace imi::spec::lbnf
