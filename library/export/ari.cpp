#include "library/export/names.hpp"
#include "library/export/writers.hpp"

#include <fmt/format.h>

#include <optional>

namespace imi::library {
namespace {

bool fits_between_bars(std::string_view name) {
  return name != "_" && name.find_first_of("|\\ ") == std::string_view::npos;
}

/// In bars, unless it is a simple symbol of SMT-LIB.
std::string ari_symbol(const std::string& name) {
  constexpr std::string_view simple = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                      "0123456789~!@$%^&*_-+=<>.?/";
  const bool is_simple =
      name.find_first_not_of(simple) == std::string::npos && (name[0] < '0' || name[0] > '9');
  return is_simple ? name : "|" + name + "|";
}

/// A rewrite system has no sorts and no strategy, so `lazy` is dropped and the built-in operations
/// on BOOL become rules.
class AriWriter {
public:
  AriWriter(const Excerpt& excerpt, Gaps& gaps)
      : excerpt_(excerpt), signature_(excerpt.signature), gaps_(gaps),
        names_(excerpt, {.reserved = "format fun rule sort", .keeps = fits_between_bars}) {}

  std::string write() {
    for (const spec::SymbolId id : excerpt_.symbols) {
      declare(names_.symbol(id), signature_.symbol(id).arity());
    }
    for (const spec::Axiom* axiom : excerpt_.axioms) {
      write_rule(*axiom);
    }
    for (const spec::Axiom& axiom : excerpt_.spec.improper_rules) {
      write_rule(axiom);
    }
    return fmt::format("(format {})\n{}{}{}", has_conditions_ ? "CTRS oriented" : "TRS",
                       declarations_, rules_, builtin_rules_);
  }

private:
  std::string declare(const std::string& name, std::size_t arity) {
    declarations_ += fmt::format("(fun {} {})\n", ari_symbol(name), arity);
    return ari_symbol(name);
  }

  /// Declares it, with its rules, on first use.
  const std::string& boolean_symbol(spec::SymbolId id) {
    const spec::Symbol& symbol = signature_.symbol(id);
    const auto [place, is_new] = booleans_.try_emplace(id);
    if (is_new) {
      place->second = declare(names_.claim(symbol.name), symbol.arity());
    }
    if (is_new && symbol.arity() > 0) {
      const std::string yes = boolean_symbol(spec::true_symbol);
      const std::string no = boolean_symbol(spec::false_symbol);
      const std::string x = symbol.arity() > 1 ? names_.claim("x") : "";
      const std::string y = symbol.arity() > 2 ? names_.claim("y") : "";
      builtin_rules_ += fmt::format(fmt::runtime(boolean_rules(symbol.builtin).value_or("")),
                                    place->second, yes, no, x, y);
    }
    return place->second;
  }

  /// Takes the operation, true, false and two variables.
  static std::optional<std::string_view> boolean_rules(spec::Builtin code) {
    switch (code) {
    case spec::Builtin::negation:
      return "(rule ({0} {1}) {2})\n(rule ({0} {2}) {1})\n";
    case spec::Builtin::conjunction:
      return "(rule ({0} {1} {3}) {3})\n(rule ({0} {2} {3}) {2})\n";
    case spec::Builtin::disjunction:
      return "(rule ({0} {1} {3}) {1})\n(rule ({0} {2} {3}) {3})\n";
    case spec::Builtin::conditional:
      return "(rule ({0} {1} {3} {4}) {3})\n(rule ({0} {2} {3} {4}) {4})\n";
    default:
      return std::nullopt;
    }
  }

  std::string text_of(const spec::Term& whole) {
    return write_term(whole, CallStyle::listed, [&](const spec::Visit& visit) -> std::string {
      const spec::Term& term = visit.term;
      if (term.is_variable()) {
        return ari_symbol(variables_[term.variable_id()].name);
      }
      if (term.is_application() && term.symbol() >= signature_.first_declared_symbol()) {
        return ari_symbol(names_.symbol(term.symbol()));
      }
      if (term.is_application() &&
          (term.symbol() <= spec::true_symbol || boolean_rules(builtin_of(signature_, term)))) {
        return boolean_symbol(term.symbol());
      }
      gaps_.report(signature_, term, source_);
      return {};
    });
  }

  [[nodiscard]] bool is_value(const spec::Term& term) const {
    return term.is_ground() && !spec::any_subterm(term, [&](const spec::Term& part) {
             return part.is_application() &&
                    signature_.symbol(part.symbol()).kind != spec::SymbolKind::constructor;
           });
  }

  /// `(= a b)` holds if a rewrites to b. Two terms are equal if they rewrite to one.
  std::string text_of(const spec::Condition& condition) {
    const spec::Term& subject = condition.subject;
    const bool is_equation =
        condition.is_test() && builtin_of(signature_, subject) == spec::Builtin::equal;
    const std::string left = text_of(is_equation ? subject[0] : subject);
    const std::string right = text_of(is_equation ? subject[1] : condition.pattern);
    return is_equation && !is_value(subject[1])
               ? fmt::format(" (= {0} {2}) (= {1} {2})", left, right, names_.claim("common"))
               : fmt::format(" (= {} {})", left, right);
  }

  void write_rule(const spec::Axiom& axiom) {
    variables_ = names_.variables(axiom);
    source_ = axiom.location.source;
    if (axiom.otherwise) {
      gaps_.report("`otherwise`", axiom.location);
    }
    rules_ += "(rule " + text_of(axiom.left);
    rules_ += " " + text_of(axiom.right);
    for (const spec::Condition& condition : axiom.conditions) {
      rules_ += text_of(condition);
      has_conditions_ = true;
    }
    rules_ += ")\n";
  }

  const Excerpt& excerpt_;
  const spec::Signature& signature_;
  Gaps& gaps_;
  Names names_;
  std::map<spec::SymbolId, std::string> booleans_;
  std::string declarations_;
  std::string rules_;
  std::string builtin_rules_;
  bool has_conditions_ = false;

  // The axiom being written.
  std::vector<Names::Variable> variables_;
  spec::SourcePtr source_;
};

} // namespace

std::string write_ari(const Excerpt& excerpt, Gaps& gaps) {
  return AriWriter(excerpt, gaps).write();
}

} // namespace imi::library
