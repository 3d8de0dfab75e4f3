#include "library/stuck.hpp"

#include "library/running.hpp"
#include "spec/print.hpp"
#include "spec/substitution.hpp"
#include "spec/traversal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace imi::library {

using spec::Term;

namespace {

constexpr std::size_t max_axioms_explained = 12;
constexpr std::size_t explained_part_width = 80;
constexpr std::chrono::seconds time_to_explain{2};

/// The first call, in postorder and outside lazy arguments, whose symbol passes the test.
template <class Test>
Term find_call(const spec::Signature& signature, const Term& normal_form, Test test) {
  Term found;
  std::unordered_set<const void*> seen;
  spec::traverse(
      normal_form,
      [&](const spec::Visit& visit) {
        if (found) {
          return spec::Next::stop;
        }
        const bool is_lazy = visit.parent != nullptr &&
                             signature.symbol(visit.parent->symbol()).parameters[visit.index].lazy;
        const bool skip = is_lazy || !visit.term.is_application() ||
                          (visit.term.is_shared() && !seen.insert(visit.term.identity()).second);
        return skip ? spec::Next::skip : spec::Next::descend;
      },
      [&](const spec::Visit& visit) {
        if (!found && test(signature.symbol(visit.term.symbol()))) {
          found = visit.term;
        }
      });
  return found;
}

/// A call may be stuck only because a partial operation gave it no value to work on.
Term root_cause(const spec::Spec& spec, const Term& call) {
  const spec::Signature& signature = spec.signature;
  if (Term partial = find_call(signature, call,
                               [](const spec::Symbol& symbol) { return symbol.is_partial; })) {
    return partial;
  }
  return signature.symbol(call.symbol()).builtin == spec::Builtin::none
             ? call
             : innermost_call(spec, call);
}

struct Miss {
  std::size_t progress = 0; ///< How many arguments and conditions passed.
  spec::Note note;
};

class MissFinder {
public:
  MissFinder(const Language& language, const Term& call)
      : signature_(language.spec().signature), call_(call) {
    engine::Settings settings;
    settings.limits.memory_bytes = default_memory_limit();
    settings.limits.deadline = std::chrono::steady_clock::now() + time_to_explain;
    rewriter_ = make_rewriter(language, settings, {EngineKind::reference});
  }

  Miss examine(const spec::Axiom& axiom) {
    axiom_ = &axiom;
    bindings_.assign(axiom.variables.size(), {});
    std::size_t progress = 0;
    const auto miss = [&](const std::string& reason) {
      return Miss{progress, {axiom.location, fmt::format("{}: {}", axiom.name, reason)}};
    };
    for (; progress < call_.arguments().size(); ++progress) {
      if (const auto reason = mismatch(axiom.left[progress], call_[progress])) {
        return miss(fmt::format("argument {} {}", progress + 1, *reason));
      }
    }
    for (const spec::Condition& condition : axiom.conditions) {
      if (const auto reason = failure(condition)) {
        return miss(*reason);
      }
      ++progress;
    }
    return miss("a condition failed that depends on input or on an external operation");
  }

private:
  [[nodiscard]] std::string brief(const Term& term) const {
    return spec::to_brief_text(signature_, term, axiom_->variables, explained_part_width);
  }

  /// Matches, and describes the first clash.
  std::optional<std::string> mismatch(const Term& pattern, const Term& subject) {
    std::optional<std::string> reason;
    std::vector<const Term*> subjects; // Along the pattern's path.
    spec::traverse(pattern, [&](const spec::Visit& visit) {
      subjects.resize(visit.depth);
      subjects.push_back(visit.depth == 0 ? &subject : &(*subjects.back())[visit.index]);
      const Term& part = *subjects.back();
      std::string needed;
      if (visit.term.is_variable()) {
        if (spec::match(visit.term, part, bindings_)) {
          return spec::Next::skip;
        }
        needed = fmt::format("{}, which is {},", brief(visit.term),
                             brief(bindings_[visit.term.variable_id()]));
      } else if (same_head(visit.term, part)) {
        return spec::Next::descend;
      } else {
        needed = brief(visit.term);
      }
      reason = fmt::format("{} {}, where {} is needed", visit.depth == 0 ? "is" : "holds",
                           brief(part), needed);
      return spec::Next::stop;
    });
    return reason;
  }

  std::optional<std::string> failure(const spec::Condition& condition) {
    const Term instance = spec::substitute(condition.subject, bindings_);
    const engine::Outcome value = rewriter_->normalize(instance);
    const std::string written = brief(condition.subject);
    if (value.stop != engine::Stop::normal_form) {
      return fmt::format("the condition on {}, or a later one, failed", written);
    }
    const std::optional<std::string> reason = mismatch(condition.pattern, value.term);
    if (!reason) {
      return std::nullopt;
    }
    if (!condition.is_test()) {
      return fmt::format("the value of {} {}", written, *reason);
    }
    return fmt::format("the condition {} fails: {} gives {}", written, brief(instance),
                       brief(value.term));
  }

  const spec::Signature& signature_;
  const Term& call_;
  std::unique_ptr<engine::Rewriter> rewriter_;
  const spec::Axiom* axiom_ = nullptr;
  spec::Substitution bindings_;
};

std::vector<spec::Note> why_no_axiom_applies(const Language& language, const Term& call) {
  const spec::Spec& spec = language.spec();
  const spec::Symbol& symbol = spec.signature.symbol(call.symbol());
  if (symbol.builtin == spec::Builtin::external) {
    return {{symbol.location, symbol.name + " is external, and nothing has supplied it"}};
  }
  if (spec.axioms_of(call.symbol()).empty()) {
    return {{symbol.location, symbol.name + " has no axioms"}};
  }
  MissFinder finder(language, call);
  std::vector<Miss> misses;
  for (const spec::AxiomId id : spec.axioms_of(call.symbol())) {
    misses.push_back(finder.examine(spec.axioms[id]));
  }
  std::ranges::stable_sort(misses, std::greater(), &Miss::progress);
  std::vector<spec::Note> notes;
  for (Miss& miss : misses) {
    if (notes.size() == max_axioms_explained) {
      notes.push_back({{}, fmt::format("{} more come no closer", misses.size() - notes.size())});
      break;
    }
    notes.push_back(std::move(miss.note));
  }
  return notes;
}

} // namespace

Term innermost_call(const spec::Spec& spec, const Term& normal_form) {
  return find_call(spec.signature, normal_form, [](const spec::Symbol& symbol) {
    return symbol.kind != spec::SymbolKind::constructor;
  });
}

spec::Diagnostic explain_stuck(const Language& language, const Term& call, spec::Location place) {
  const spec::Signature& signature = language.spec().signature;
  const Term cause = root_cause(language.spec(), call);
  spec::Diagnostic diagnostic{spec::Severity::error, std::move(place),
                              "stuck: no axiom rewrites " + spec::to_brief_text(signature, cause),
                              why_no_axiom_applies(language, cause)};
  if (cause != call) {
    diagnostic.notes.push_back(
        {{}, "its value is needed by " + spec::to_brief_text(signature, call)});
  }
  return diagnostic;
}

} // namespace imi::library
