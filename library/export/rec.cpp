#include "library/export/names.hpp"
#include "library/export/writers.hpp"

#include <fmt/format.h>

namespace imi::library {
namespace {

constexpr std::string_view rec_words = "SORTS CONS OPNS VARS RULES EVAL META if";

/// REC has conditions, but nothing built in and nothing lazy. So BOOL is declared, `not` gets
/// rules, and an `if`, `and` or `or` at the top of a right side becomes two rules.
class RecWriter {
public:
  RecWriter(const Excerpt& excerpt, Gaps& gaps)
      : excerpt_(excerpt), signature_(excerpt.signature), gaps_(gaps),
        names_(excerpt, {.reserved = rec_words}),
        sorts_(excerpt.sorts), truths_{names_.claim("false"), names_.claim("true")} {}

  std::string write() {
    for (const spec::SymbolId id : excerpt_.symbols) {
      declare(id);
    }
    for (const spec::Axiom* axiom : excerpt_.axioms) {
      write_axiom(*axiom);
    }
    std::string terms;
    for (const auto& [term, source] : excerpt_.terms) {
      source_ = source;
      terms += fmt::format("  {}\n", text_of(term));
    }
    std::string variables;
    for (const Names::Variable& variable : names_.all_variables()) {
      variables += fmt::format("  {} : {}\n", variable.name, names_.sort(variable.sort));
    }
    declare_booleans();
    std::string sorts;
    for (const spec::SortId sort : sorts_) {
      sorts += fmt::format("  {}\n", names_.sort(sort));
    }
    return fmt::format("REC-SPEC {}\nSORTS\n{}CONS\n{}OPNS\n{}VARS\n{}RULES\n{}EVAL\n{}END-SPEC\n",
                       names_.spell(excerpt_.spec.name), sorts, constructors_, operations_,
                       variables, rules_, terms);
  }

private:
  void declare(spec::SymbolId id) {
    const spec::Symbol& symbol = signature_.symbol(id);
    const auto sort_name = [&](spec::SortId sort) {
      if (sort != spec::bool_sort && sort < spec::first_declared_sort) {
        gaps_.report("the built-in sort " + signature_.sort(sort).name, symbol.location);
      }
      return names_.sort(sort);
    };
    std::string& section =
        symbol.kind == spec::SymbolKind::constructor ? constructors_ : operations_;
    section += fmt::format("  {} :", names_.symbol(id));
    for (const spec::Parameter& parameter : symbol.parameters) {
      if (parameter.lazy) {
        gaps_.report("`lazy`", symbol.location);
      }
      section += " " + sort_name(parameter.sort);
    }
    section += fmt::format(" -> {}\n", sort_name(symbol.result));
  }

  void declare_booleans() {
    const std::string& sort = names_.sort(spec::bool_sort);
    if (sorts_.contains(spec::bool_sort)) {
      constructors_ +=
          fmt::format("  {0} : -> {2}\n  {1} : -> {2}\n", truths_[0], truths_[1], sort);
    }
    if (!negation_.empty()) {
      operations_ += fmt::format("  {0} : {1} -> {1}\n", negation_, sort);
      rules_ +=
          fmt::format("  {0}({1}) -> {2}\n  {0}({2}) -> {1}\n", negation_, truths_[0], truths_[1]);
    }
  }

  std::string text_of(const spec::Term& whole) {
    return write_term(whole, CallStyle::applied, [&](const spec::Visit& visit) -> std::string {
      const spec::Term& term = visit.term;
      if (term.is_variable()) {
        return variables_[term.variable_id()].name;
      }
      if (term.is_application() && term.symbol() >= signature_.first_declared_symbol()) {
        return names_.symbol(term.symbol());
      }
      sorts_.insert(spec::bool_sort);
      if (term.is_application() && term.symbol() <= spec::true_symbol) {
        return truths_.at(term.symbol());
      }
      if (builtin_of(signature_, term) == spec::Builtin::negation) {
        negation_ = negation_.empty() ? names_.claim("not") : negation_;
        return negation_;
      }
      gaps_.report(signature_, term, source_);
      return {};
    });
  }

  /// That the subject's normal form is the value.
  std::string condition_text(const spec::Term& subject, const spec::Term& value) {
    const spec::Builtin code = builtin_of(signature_, subject);
    if (code != spec::Builtin::equal && code != spec::Builtin::not_equal) {
      return fmt::format("{} -><- {}", text_of(subject), text_of(value));
    }
    const bool are_equal = (code == spec::Builtin::equal) == value.has_head(spec::true_symbol);
    return fmt::format("{} {} {}", text_of(subject[0]), are_equal ? "-><-" : "->/<-",
                       text_of(subject[1]));
  }

  void write_axiom(const spec::Axiom& axiom) {
    variables_ = names_.variables(axiom);
    source_ = axiom.location.source;
    if (axiom.otherwise) {
      gaps_.report("`otherwise`", axiom.location);
    }
    std::vector<std::string> conditions;
    for (const auto& [pattern, subject] : axiom.conditions) {
      if (!pattern.is_ground()) {
        gaps_.report("`where` with variables in its pattern", {source_, pattern.span()});
      }
      conditions.push_back(condition_text(subject, pattern));
    }
    write_rules(text_of(axiom.left), axiom.right, conditions);
  }

  /// Recurses on the nesting of built-in operations, which only the notation has, and limits.
  void write_rules(const std::string& left, const spec::Term& right,
                   std::vector<std::string>& conditions) {
    const spec::Term yes = spec::Term::apply(spec::true_symbol);
    const spec::Term no = spec::Term::apply(spec::false_symbol);
    const auto branch = [&](const spec::Term& test, const spec::Term& if_true,
                            const spec::Term& if_false) {
      conditions.push_back(condition_text(test, yes));
      write_rules(left, if_true, conditions);
      conditions.back() = condition_text(test, no);
      write_rules(left, if_false, conditions);
      conditions.pop_back();
    };
    switch (builtin_of(signature_, right)) {
    case spec::Builtin::conditional:
      return branch(right[0], right[1], right[2]);
    case spec::Builtin::conjunction:
      return branch(right[0], right[1], no);
    case spec::Builtin::disjunction:
      return branch(right[0], yes, right[1]);
    case spec::Builtin::equal:
    case spec::Builtin::not_equal:
      return branch(right, yes, no);
    default:
      rules_ += fmt::format("  {} -> {}{}{}\n", left, text_of(right),
                            conditions.empty() ? "" : " if ", fmt::join(conditions, " and-if "));
    }
  }

  const Excerpt& excerpt_;
  const spec::Signature& signature_;
  Gaps& gaps_;
  Names names_;
  std::set<spec::SortId> sorts_;
  std::vector<std::string> truths_; ///< By symbol.
  std::string negation_;
  std::string constructors_;
  std::string operations_;
  std::string rules_;

  // The axiom or term being written.
  std::vector<Names::Variable> variables_;
  spec::SourcePtr source_;
};

} // namespace

std::string write_rec(const Excerpt& excerpt, Gaps& gaps) {
  return RecWriter(excerpt, gaps).write();
}

} // namespace imi::library
