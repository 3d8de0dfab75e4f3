#include "library/check/report.hpp"

#include "spec/print.hpp"
#include "spec/substitution.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::library {

namespace {

using engine::checks::Answer;
using engine::checks::Derivation;
using engine::checks::Witness;

constexpr std::size_t width_of_a_witness = 400;
constexpr std::size_t width_of_a_step = 120;
/// Of a longer derivation, the middle is left out.
constexpr std::size_t max_shown_steps = 24;
constexpr std::size_t max_shown_details = 5;

std::string file_and_line(const spec::Location& location) {
  if (!location.source) {
    return "";
  }
  if (!location.span.known()) {
    return location.source->name();
  }
  return fmt::format("{}:{}", location.source->name(),
                     location.source->position(location.span.begin).line);
}

std::string answer_label(Answer answer, spec::Colour colour) {
  const int code = answer == Answer::proved ? 32 : answer == Answer::refuted ? 31 : 33;
  return colour == spec::Colour::on ? fmt::format("\x1b[1;{}m{}\x1b[0m", code, name_of(answer))
                                    : std::string(name_of(answer));
}

std::string derivation_text(const Language& language, const Witness& witness,
                            const Derivation& derivation) {
  std::string text;
  for (std::size_t i = 0; i < derivation.size(); ++i) {
    if (i == max_shown_steps / 2 && derivation.size() > max_shown_steps + 1) {
      text += fmt::format("    … {} more steps (--json has them all)\n",
                          derivation.size() - max_shown_steps);
      i = derivation.size() - max_shown_steps / 2;
    }
    const engine::checks::Step& step = derivation[i];
    const spec::Axiom* axiom = step.axiom ? &language.spec().axioms[*step.axiom] : nullptr;
    text += fmt::format("    → {}   [{}]\n",
                        with_quotations(language, step.result, witness.variables, width_of_a_step),
                        axiom != nullptr ? axiom->name + ", " + file_and_line(axiom->location)
                                         : "built in");
  }
  return text;
}

std::string witness_text(const Language& language, const Witness& witness,
                         std::string_view reason) {
  const auto show = [&](const spec::Term& term) {
    return with_quotations(language, term, witness.variables, width_of_a_witness);
  };
  std::string text;
  for (const engine::checks::Exhibit& exhibit : witness.exhibits) {
    text += fmt::format("  {} = {}\n", exhibit.label, show(exhibit.term));
  }
  if (witness.derivations.empty() && witness.exhibits.empty() &&
      !reason.ends_with(show(witness.term))) {
    text += "  " + show(witness.term) + "\n";
  }
  for (const Derivation& derivation : witness.derivations) {
    text += "  " + show(witness.term) + "\n" + derivation_text(language, witness, derivation);
  }
  return text;
}

} // namespace

std::string describe(const Language& language, const Finding& finding, spec::Colour colour) {
  const engine::checks::Verdict& verdict = finding.verdict;
  std::string text = fmt::format("{}: {}: {}\n",
                                 finding.law != nullptr ? "law " + finding.law->name
                                                        : std::string(name_of(finding.question)),
                                 answer_label(verdict.answer, colour), verdict.reason);
  if (finding.law != nullptr && verdict.answer == Answer::refuted) {
    text += fmt::format("  {}: {}\n", file_and_line(finding.law->location),
                        spec::to_text(language.spec().signature, *finding.law));
  }
  if (verdict.witness) {
    text += witness_text(language, *verdict.witness, verdict.reason);
  }
  const std::size_t shown = std::min(verdict.details.size(), max_shown_details);
  for (const spec::Note& note : std::span(verdict.details).first(shown)) {
    const std::string place = file_and_line(note.location);
    text += fmt::format("  {}{}{}\n", place, place.empty() ? "" : ": ", note.message);
  }
  if (shown < verdict.details.size()) {
    text += fmt::format("  … {} more (--json has them all)\n", verdict.details.size() - shown);
  }
  return text;
}

/// Each phrase becomes a variable whose name is its quotation.
std::string with_quotations(const Language& language, const spec::Term& term,
                            std::span<const spec::Variable> variables, std::size_t width) {
  const spec::Signature& signature = language.spec().signature;
  std::vector<spec::Variable> names(variables.begin(), variables.end());
  const auto is_foreign = [&](const spec::Term& part) {
    return part.is_application() &&
           signature.symbol(part.symbol()).kind != spec::SymbolKind::constructor;
  };
  const auto quotation_of = [&](const spec::Term& part) {
    if (!language.has_syntax() || !part.is_application() || !part.is_ground() ||
        part.size() > width || !signature.sort(signature.symbol(part.symbol()).result).is_syntax ||
        spec::any_subterm(part, is_foreign)) {
      return spec::Term();
    }
    names.push_back({"[[ " + language.syntax().unparse(part) + " ]]"});
    return spec::Term::variable(static_cast<spec::VariableId>(names.size() - 1));
  };
  const spec::Term quoted = spec::replace_subterms(term, quotation_of);
  return spec::to_brief_text(signature, quoted, names, width);
}

} // namespace imi::library
