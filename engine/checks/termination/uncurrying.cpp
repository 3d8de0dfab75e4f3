#include "engine/checks/termination/uncurrying.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <set>

namespace imi::engine::checks::termination {
namespace {

/// The head that a term applies, and to how many arguments.
std::pair<Term, std::size_t> spine_of(const Term& term, SymbolId application) {
  const Term* head = &term;
  std::size_t length = 0;
  for (; head->has_head(application); ++length) {
    head = &(*head)[0];
  }
  return {*head, length};
}

/// The only symbol with arguments, if it is binary and no left side applies a variable.
std::optional<SymbolId> application_symbol(const std::vector<Rule>& rules) {
  std::set<SymbolId> symbols;
  bool fits = true;
  for (const Rule& rule : rules) {
    for (const Term* side : {&rule.left, &rule.right}) {
      spec::for_each_subterm(*side, [&](const Term& part) {
        if (!part.arguments().empty()) {
          symbols.insert(part.symbol());
          fits = fits && part.arguments().size() == 2 &&
                 (side == &rule.right || !part[0].is_variable());
        }
      });
    }
  }
  return fits && symbols.size() == 1 ? std::optional(*symbols.begin()) : std::nullopt;
}

class Uncurrier {
public:
  Uncurrier(const std::vector<Rule>& rules, SymbolId application, Vocabulary& vocabulary)
      : application_(application) {
    std::map<SymbolId, std::size_t> longest;
    const auto measure = [&](const Term& part) {
      if (const auto [head, length] = spine_of(part, application); !head.is_variable()) {
        longest[head.symbol()] = std::max(longest[head.symbol()], length);
      }
    };
    for (const Rule& rule : rules) {
      spec::for_each_subterm(rule.left, measure);
      spec::for_each_subterm(rule.right, measure);
    }
    for (const auto& [head, length] : longest) {
      SymbolId partial = head;
      for (std::size_t given = 1; given <= length; ++given) {
        partial = with_one_more_[partial] =
            vocabulary.add(fmt::format("{}_{}", vocabulary.name(head), given), given);
      }
    }
  }

  /// The rule, and its copies with further arguments for as long as its head takes them.
  void add_saturated(Rule rule, std::vector<Rule>& all) const {
    while (true) {
      all.push_back(rule.derive(uncurried(rule.left), uncurried(rule.right)));
      if (!with_one_more_.contains(all.back().left.symbol())) {
        return;
      }
      const Term extra = Term::variable(rule.variable_bound());
      rule.left = Term::apply(application_, {rule.left, extra});
      rule.right = Term::apply(application_, {rule.right, extra});
    }
  }

  /// `app(f_1(x), y) -> f_2(x, y)`, for the applications that arise while rewriting.
  void add_uncurrying_rules(const Vocabulary& vocabulary, std::vector<Rule>& all) const {
    for (const auto& entry : with_one_more_) {
      const std::vector<Term> variables = distinct_variables(vocabulary.arity(entry.first));
      const Term last = Term::variable(static_cast<VariableId>(variables.size()));
      const Term left = Term::apply(application_, {Term::apply(entry.first, variables), last});
      all.push_back({left, applied(left[0], last)});
    }
  }

private:
  [[nodiscard]] Term applied(const Term& function, const Term& argument) const {
    const auto fuller =
        function.is_variable() ? with_one_more_.end() : with_one_more_.find(function.symbol());
    if (fuller == with_one_more_.end()) {
      return Term::apply(application_, {function, argument});
    }
    std::vector<Term> arguments(function.arguments().begin(), function.arguments().end());
    arguments.push_back(argument);
    return Term::apply(fuller->second, arguments);
  }

  [[nodiscard]] Term uncurried(const Term& term) const {
    return term.has_head(application_) ? applied(uncurried(term[0]), uncurried(term[1])) : term;
  }

  SymbolId application_;
  std::map<SymbolId, SymbolId> with_one_more_;
};

} // namespace

std::optional<Uncurried> uncurry(const std::vector<Rule>& rules, Vocabulary& vocabulary) {
  const std::optional<SymbolId> application = application_symbol(rules);
  if (!application) {
    return std::nullopt;
  }
  const Uncurrier uncurrier(rules, *application, vocabulary);
  Uncurried result{*application, {}};
  for (const Rule& rule : rules) {
    uncurrier.add_saturated(rule, result.rules);
  }
  uncurrier.add_uncurrying_rules(vocabulary, result.rules);
  return result;
}

} // namespace imi::engine::checks::termination
