#include "spec/lbnf/reader.hpp"

#include "spec/lbnf/labels.hpp"
#include "spec/lbnf/macros.hpp"

#include <utility>

namespace imi::spec::lbnf {
namespace {

/// A name may be used before its definition, so the file is gone over in passes.
class GrammarReader {
public:
  GrammarReader(const SourcePtr& source, Spec& spec, Diagnostics& diagnostics,
                const ListProvider& list_of)
      : source_(source), grammar_(spec.grammar), diagnostics_(diagnostics),
        earlier_errors_(diagnostics.error_count()), sets_start_(spec.grammar.empty()),
        categories_(source, spec, list_of), labels_(source, spec.signature, categories_) {}

  void read(const Node& file) {
    grammar_.shift_wins = true;
    pass(file.parts, [&](const Node& definition) { read_definition(definition); });
    if (rules_.empty() && !has_failed()) {
      diagnostics_.error({source_, {0, 0}}, "the grammar has no rules");
    }
    pass(rules_, [&](const Node& rule) { categories_.define(rule[1]); });
    pass(rules_, [&](const Node& rule) { labels_.declare(rule[0], profile_of(rule)); });
    pass(rules_, [&](const Node& rule) { add_production(rule); });
    pass(entry_points_, [&](const Node& category) { check_entry_point(category); });
    if (sets_start_ && !has_failed()) {
      grammar_.start =
          categories_.use(entry_points_.empty() ? first_category() : entry_points_[0]).index;
    }
  }

private:
  [[nodiscard]] bool has_failed() const { return diagnostics_.error_count() > earlier_errors_; }

  /// Reports all its errors, but does not run after a pass that had some.
  void pass(const std::vector<Node>& nodes, const std::function<void(const Node&)>& action) {
    if (has_failed()) {
      return;
    }
    Span reported;
    for (const Node& node : nodes) {
      try {
        action(node);
      } catch (const Refusal& refusal) {
        // The rules of one macro fail alike.
        if (std::exchange(reported, refusal.diagnostic().location.span) !=
            refusal.diagnostic().location.span) {
          diagnostics_.add(refusal.diagnostic());
        }
      }
    }
  }

  void read_definition(const Node& definition) {
    if (definition.kind == Node::Kind::token) {
      categories_.declare_token(definition);
    } else if (definition.kind == Node::Kind::define) {
      labels_.define(definition);
    } else if (definition.kind == Node::Kind::comment) {
      grammar_.comments.push_back(
          {definition[0].text, definition.parts.size() > 1 ? definition[1].text : ""});
    } else if (definition.kind == Node::Kind::entrypoints) {
      entry_points_.insert(entry_points_.end(), definition.parts.begin(), definition.parts.end());
    }
    for (Node& rule : rules_of(source_, definition)) {
      rules_.push_back(std::move(rule));
    }
  }

  Profile profile_of(const Node& rule) {
    Profile profile{{}, categories_.sort_of(categories_.use(rule[1]))};
    for (const Node& item : rule[2].parts) {
      if (item.kind != Node::Kind::string) {
        profile.parts.push_back(categories_.sort_of(categories_.use(item)));
      }
    }
    return profile;
  }

  void add_production(const Node& rule) {
    Production production{.nonterminal = categories_.use(rule[1]).index,
                          .symbols = {},
                          .action = labels_.action(rule[0], profile_of(rule)),
                          .is_internal = rule.kind == Node::Kind::internal,
                          .location = {source_, rule.span}};
    for (const Node& item : rule[2].parts) {
      production.symbols.push_back(item.kind == Node::Kind::string
                                       ? GrammarSymbol{.text = item.text}
                                       : categories_.use(item));
    }
    grammar_.productions.push_back(std::move(production));
  }

  void check_entry_point(const Node& category) {
    if (categories_.use(category).kind == GrammarSymbol::Kind::token) {
      refuse(source_, category.span, "an entry point is a category with rules, not a token");
    }
  }

  [[nodiscard]] const Node& first_category() const {
    for (const Node& rule : rules_) {
      if (rule.kind == Node::Kind::rule) {
        return rule[1];
      }
    }
    return rules_[0][1];
  }

  const SourcePtr& source_;
  Grammar& grammar_;
  Diagnostics& diagnostics_;
  std::size_t earlier_errors_;
  bool sets_start_;
  Categories categories_;
  Labels labels_;
  std::vector<Node> rules_;
  std::vector<Node> entry_points_;
};

} // namespace

void read(const SourcePtr& source, Spec& spec, Diagnostics& diagnostics,
          const ListProvider& list_of) {
  try {
    GrammarReader(source, spec, diagnostics, list_of).read(parse_file(source));
  } catch (const Refusal& refusal) {
    diagnostics.add(refusal.diagnostic());
  }
}

} // namespace imi::spec::lbnf
