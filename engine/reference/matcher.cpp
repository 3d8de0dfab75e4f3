#include "engine/reference/matcher.hpp"

#include "engine/runtime/primitives.hpp"
#include "spec/traversal.hpp"

#include <algorithm>
#include <set>

namespace imi::engine::reference {

using spec::Term;

bool is_unknown(const spec::Signature& signature, const Term& normal_form) {
  return !normal_form.is_ground() &&
         (normal_form.is_variable() ||
          signature.symbol(normal_form.symbol()).kind != spec::SymbolKind::constructor);
}

bool may_rewrite(const spec::Signature& signature, const Term& normal_form) {
  return !normal_form.is_ground() && spec::any_subterm(normal_form, [&](const Term& node) {
    return node.is_application() && is_unknown(signature, node);
  });
}

Answer are_equal(const spec::Signature& signature, const Term& a, const Term& b) {
  if (a == b) {
    return Answer::yes;
  }
  if (a.is_ground() && b.is_ground()) {
    return Answer::no;
  }
  std::vector<std::pair<const Term*, const Term*>> waiting{{&a, &b}};
  std::set<std::pair<const void*, const void*>> seen;
  while (!waiting.empty()) {
    const auto [x, y] = waiting.back();
    waiting.pop_back();
    if (is_unknown(signature, *x) || is_unknown(signature, *y) || *x == *y ||
        !seen.emplace(x->identity(), y->identity()).second) {
      continue;
    }
    if (!same_head(*x, *y)) {
      return Answer::no;
    }
    for (std::size_t index = 0; index < x->arguments().size(); ++index) {
      waiting.emplace_back(&(*x)[index], &(*y)[index]);
    }
  }
  return Answer::maybe;
}

Outcome apply_builtin(const spec::Signature& signature, spec::SymbolId symbol,
                      std::span<const Term> arguments, const Settings& settings) {
  const spec::Builtin builtin = signature.symbol(symbol).builtin;
  if (builtin != spec::Builtin::equal && builtin != spec::Builtin::not_equal) {
    return apply_primitive(signature, symbol, arguments, settings);
  }
  const Answer equal = are_equal(signature, arguments[0], arguments[1]);
  if (equal == Answer::maybe) {
    return {.stop = Stop::stuck};
  }
  return {.term = truth((equal == Answer::yes) == (builtin == spec::Builtin::equal))};
}

Answer Matcher::match(std::span<const Term> patterns, std::span<const Term> subjects,
                      std::span<Term> bindings) {
  waiting_.clear();
  place_.reset();
  schedule(patterns, subjects, Answer::no);
  Answer answer = Answer::yes;
  while (!waiting_.empty() && answer != Answer::no) {
    const Pair pair = waiting_.back();
    waiting_.pop_back();
    answer = std::min(answer, std::max(match_head(pair, bindings), pair.at_worst));
  }
  return answer;
}

void Matcher::schedule(std::span<const Term> patterns, std::span<const Term> subjects,
                       Answer at_worst) {
  for (std::size_t index = patterns.size(); index-- > 0;) {
    waiting_.push_back({&patterns[index], &subjects[index], at_worst});
  }
}

Answer Matcher::match_head(const Pair& pair, std::span<Term> bindings) {
  const Term& pattern = *pair.pattern;
  const Term& subject = *pair.subject;
  if (pattern.is_variable()) {
    Term& binding = bindings[pattern.variable_id()];
    if (binding) {
      return are_equal(spec_.signature, binding, subject);
    }
    binding = subject;
    return Answer::yes;
  }
  if (!same_head(pattern, subject)) {
    return is_unknown(spec_.signature, subject) ? Answer::maybe : Answer::no;
  }
  if (pattern.is_literal()) {
    return Answer::yes;
  }
  if (!place_ && spec_.is_located(pattern.symbol())) {
    place_ = subject.span();
  }
  schedule(pattern.arguments(), subject.arguments(),
           is_unknown(spec_.signature, subject) ? Answer::maybe : pair.at_worst);
  return Answer::yes;
}

} // namespace imi::engine::reference
