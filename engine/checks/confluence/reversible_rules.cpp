#include "engine/checks/confluence/criteria.hpp"
#include "engine/checks/confluence/relative_termination.hpp"

#include <algorithm>

// A rule is reversible if its right side rewrites back to its left, as with commutativity. Let the
// other rules be left-linear and terminate modulo these, and let every critical pair that involves
// one of them have normal forms that the reversible rules make equal. Then any two convertible
// terms have such normal forms (Huet), and reversibility turns that equality into a derivation.
//
// Where a pair fails, a rule is added that the system can already simulate, as in Aoto and Toyama's
// reduction-preserving completion: if s equals t modulo the reversible rules and t rewrites to u,
// then s -> u changes neither the reducts nor termination.

namespace imi::engine::checks::confluence {

namespace {

constexpr std::size_t max_class_size = 2'000;
constexpr std::size_t max_added_rules = 24;

bool is_reversible(const Trs& trs, const Rule& rule) {
  constexpr std::size_t reducts = 100;
  return rule.right.is_application() && Reducts(trs, rule.right, reducts).contains(rule.left);
}

void add_once(std::vector<Rule>& rules, const Term& left, const Term& right) {
  const Rule rule = Rule::canonical(left, right);
  if (std::find(rules.begin(), rules.end(), rule) == rules.end()) {
    rules.push_back(rule);
  }
}

class CompletionModulo {
public:
  CompletionModulo(std::vector<Rule> rules, std::vector<Rule> equations)
      : rules_(std::move(rules)), equations_(std::move(equations)) {}

  bool run(const Budget& budget) {
    for (std::size_t added = 0; added <= max_added_rules; ++added) {
      const auto peaks = peaks_by_size(budget);
      if (!peaks) {
        return false;
      }
      const auto open = std::find_if(peaks->begin(), peaks->end(), [&](const Peak& peak) {
        return budget.exhausted() || !joins(peak);
      });
      if (open == peaks->end()) {
        return true;
      }
      if (!add_rule_for(open->inner) && !add_rule_for(open->outer)) {
        return false;
      }
    }
    return false;
  }

private:
  /// Peaks between two equations need no joining.
  [[nodiscard]] std::optional<Peaks> peaks_by_size(const Budget& budget) const {
    std::vector<Rule> all = rules_.rules();
    all.insert(all.end(), equations_.rules().begin(), equations_.rules().end());
    auto peaks = critical_peaks(Trs(std::move(all)), budget);
    if (peaks) {
      std::erase_if(*peaks, [&](const Peak& peak) {
        return std::min(peak.outer_rule, peak.inner_redexes.front().rule) >= rules_.rules().size();
      });
      std::stable_sort(peaks->begin(), peaks->end(), [](const Peak& a, const Peak& b) {
        return a.source.size() < b.source.size();
      });
    }
    return peaks;
  }

  [[nodiscard]] bool joins(const Peak& peak) const {
    const Term a = rules_.normal_form(peak.inner);
    const Term b = rules_.normal_form(peak.outer);
    return a && b &&
           (common_reduct(equations_, a, b) || Reducts(equations_, a, max_class_size).contains(b));
  }

  /// Makes a smallest subterm of the term's normal form reducible.
  bool add_rule_for(const Term& term) {
    const Term normal = rules_.normal_form(term);
    std::vector<Term> parts;
    if (normal) {
      spec::for_each_subterm(normal, [&](const Term& part) { parts.push_back(part); });
    }
    std::stable_sort(parts.begin(), parts.end(),
                     [](const Term& a, const Term& b) { return a.size() < b.size(); });
    for (const Term& part : parts) {
      if (const Term reduct = spec::is_linear(part) ? reduct_modulo(part) : Term()) {
        std::vector<Rule> extended = rules_.rules();
        add_once(extended, part, reduct);
        rules_ = Trs(std::move(extended));
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] Term reduct_modulo(const Term& term) const {
    const Reducts equals(equations_, term, max_class_size);
    for (std::size_t i = 1; i < equals.size(); ++i) {
      if (Term normal = rules_.normal_form(equals[i]); normal != equals[i]) {
        return normal;
      }
    }
    return {};
  }

  Trs rules_;
  Trs equations_; ///< In both directions.
};

} // namespace

bool is_convergent_modulo_reversible_rules(const Trs& trs, const Budget& budget) {
  std::vector<Rule> rules;
  std::vector<Rule> equations;
  for (const Rule& rule : trs.rules()) {
    if (budget.exhausted()) {
      return false;
    }
    if (is_reversible(trs, rule)) {
      add_once(equations, rule.left, rule.right);
      add_once(equations, rule.right, rule.left);
    } else {
      rules.push_back(rule);
    }
  }
  return !equations.empty() && Trs(rules).is_left_linear() &&
         terminates_relative_to(rules, equations, budget) &&
         CompletionModulo(rules, equations).run(budget);
}

} // namespace imi::engine::checks::confluence
