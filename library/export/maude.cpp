#include "library/export/maude_builtins.hpp"
#include "library/export/maude_signature.hpp"
#include "library/export/writers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace imi::library {
namespace {

std::string maude_string(std::string_view text) {
  std::string literal = "\"";
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    if (character == '"' || character == '\\' || character == '\n') {
      literal += {'\\', character == '\n' ? 'n' : character};
    } else {
      literal +=
          byte < ' ' || byte > '~' ? fmt::format("\\{:03o}", byte) : std::string(1, character);
    }
  }
  return literal + '"';
}

bool can_be_qid(std::string_view name) {
  return std::none_of(name.begin(), name.end(), [](char character) {
    return static_cast<unsigned char>(character) <= ' ' ||
           std::string_view("()[]{},`\"\x7f").find(character) != std::string_view::npos;
  });
}

class MaudeWriter {
public:
  MaudeWriter(const Excerpt& excerpt, Gaps& gaps)
      : excerpt_(excerpt), signature_(excerpt.signature), gaps_(gaps),
        names_(excerpt, {.joiner = '-', .reserved = maude_words}), operators_(excerpt, names_),
        can_raise_(anything_raises()) {}

  std::string write() {
    std::string equations;
    for (const spec::Axiom* axiom : excerpt_.axioms) {
      equations += equations_for(*axiom);
    }
    std::string commands;
    for (const auto& [term, source] : excerpt_.terms) {
      source_ = source;
      commands += fmt::format("reduce {} .\n", text_of(term, sort_of(term)));
    }
    equations += operators_.support_equations();
    return fmt::format(
        "fmod {}-SPEC is\n  protecting CONVERSION .\n  protecting QID .\n\n{}\n{}endfm\n{}",
        names_.spell(excerpt_.spec.name), operators_.declarations(), equations,
        commands.empty() ? "" : "\n" + commands + "quit\n");
  }

private:
  [[nodiscard]] bool raises(const spec::Term& call) const {
    const spec::Builtin code = builtin_of(signature_, call);
    const std::optional<MaudeBuiltin> builtin = maude_builtin(code, spec::int_sort);
    return code == spec::Builtin::error || (builtin && builtin->raises);
  }

  [[nodiscard]] bool anything_raises() const {
    const auto has_raise = [&](const spec::Term& whole) {
      return spec::any_subterm(whole, [&](const spec::Term& term) { return raises(term); });
    };
    for (const spec::Axiom* axiom : excerpt_.axioms) {
      const std::vector<spec::Term> terms = terms_of(*axiom);
      if (std::any_of(terms.begin(), terms.end(), has_raise)) {
        return true;
      }
    }
    return std::any_of(excerpt_.terms.begin(), excerpt_.terms.end(),
                       [&](const TermToReduce& root) { return has_raise(root.term); });
  }

  /// Of a term in the axiom being written. Any call or lazy variable may, if anything does.
  [[nodiscard]] bool may_raise(const spec::Term& whole) const {
    return can_raise_ && spec::any_subterm(whole, [&](const spec::Term& term) {
             if (term.is_variable()) {
               return variables_[term.variable_id()].is_lazy;
             }
             return term.is_application() &&
                    (raises(term) ||
                     signature_.symbol(term.symbol()).kind == spec::SymbolKind::operation);
           });
  }

  /// A bare `error(...)` may be taken to have any sort.
  [[nodiscard]] spec::SortId sort_of(const spec::Term& term,
                                     spec::SortId fallback = spec::bool_sort) const {
    const spec::SortId sort = spec::sort_of(signature_, term, axiom_variables_);
    return sort == spec::any_sort ? fallback : sort;
  }

  /// What the `a` in a built-in call's profile stands for; any_sort if it has none.
  [[nodiscard]] spec::SortId instance_of(const spec::Term& call, spec::SortId wanted) const {
    const spec::Symbol& symbol = signature_.symbol(call.symbol());
    if (symbol.result == spec::any_sort) {
      return wanted;
    }
    if (symbol.kind != spec::SymbolKind::builtin || symbol.arity() == 0 ||
        symbol.parameters[0].sort != spec::any_sort) {
      return spec::any_sort;
    }
    return sort_of(call[0], sort_of(call.arguments().back()));
  }

  std::string literal_text(const spec::Term& literal) {
    if (literal.kind() == spec::TermKind::integer) {
      return literal.integer_value().to_string();
    }
    if (literal.kind() == spec::TermKind::string) {
      return maude_string(literal.text());
    }
    if (!can_be_qid(literal.text())) {
      gaps_.report("an ID with spaces, brackets, commas or quotes", {source_, literal.span()});
    }
    return "'" + literal.text();
  }

  std::string call_name(const spec::Term& call, spec::SortId instance) {
    const spec::Symbol& symbol = signature_.symbol(call.symbol());
    if (call.symbol() >= signature_.first_declared_symbol()) {
      return names_.symbol(call.symbol());
    }
    if (symbol.kind == spec::SymbolKind::constructor) {
      return symbol.name;
    }
    if (symbol.builtin == spec::Builtin::error) {
      return operators_.error(instance);
    }
    if (std::optional<std::string> name = operators_.builtin(call.symbol(), instance)) {
      return *name;
    }
    if (maude_builtin(symbol.builtin, spec::int_sort)) {
      gaps_.report(fmt::format("the built-in `{}` on the sort {}", symbol.name,
                               signature_.sort(instance).name),
                   {source_, call.span()});
    } else {
      gaps_.report(signature_, call, source_);
    }
    return {};
  }

  std::string text_of(const spec::Term& whole, spec::SortId sort) {
    std::vector<spec::SortId> instances; // Of the calls around the subterm.
    return write_term(whole, CallStyle::applied, [&](const spec::Visit& visit) {
      if (!visit.term.is_application()) {
        return visit.term.is_variable() ? variables_[visit.term.variable_id()].name
                                        : literal_text(visit.term);
      }
      instances.resize(visit.depth);
      spec::SortId wanted = sort;
      if (visit.parent != nullptr) {
        wanted = signature_.symbol(visit.parent->symbol()).parameters[visit.index].sort;
        wanted = wanted == spec::any_sort ? instances.back() : wanted;
      }
      instances.push_back(instance_of(visit.term, wanted));
      return call_name(visit.term, instances.back());
    });
  }

  /// To Maude, a condition that ends in an error is one that fails. So each that can has a second
  /// equation, which passes the error up.
  std::string equations_for(const spec::Axiom& axiom) {
    variables_ = names_.variables(axiom);
    axiom_variables_ = axiom.variables;
    source_ = axiom.location.source;
    const spec::SortId result = sort_of(axiom.left);
    const std::string left = text_of(axiom.left, result);
    const auto equation = [&](const std::string& right,
                              const std::vector<std::string>& conditions) {
      return fmt::format("  {} {} = {}{}{}{} .\n", conditions.empty() ? "eq" : "ceq", left, right,
                         conditions.empty() ? "" : "\n    if ", fmt::join(conditions, " /\\ "),
                         axiom.otherwise ? " [owise]" : "");
    };

    std::vector<std::string> conditions;
    std::string failures;
    for (const spec::Condition& condition : axiom.conditions) {
      const spec::SortId sort = sort_of(condition.subject, sort_of(condition.pattern));
      const std::string subject = text_of(condition.subject, sort);
      conditions.emplace_back();
      if (may_raise(condition.subject)) {
        conditions.back() = fmt::format("{}(M:String) := {}", operators_.error(sort), subject);
        failures += equation(operators_.error(result) + "(M:String)", conditions);
      }
      conditions.back() =
          condition.is_test() ? subject : text_of(condition.pattern, sort) + " := " + subject;
    }
    return equation(text_of(axiom.right, result), conditions) + failures;
  }

  const Excerpt& excerpt_;
  const spec::Signature& signature_;
  Gaps& gaps_;
  Names names_;
  MaudeSignature operators_;
  bool can_raise_;

  // The axiom or term being written.
  std::vector<Names::Variable> variables_;
  std::span<const spec::Variable> axiom_variables_;
  spec::SourcePtr source_;
};

} // namespace

std::string write_maude(const Excerpt& excerpt, Gaps& gaps) {
  return MaudeWriter(excerpt, gaps).write();
}

} // namespace imi::library
