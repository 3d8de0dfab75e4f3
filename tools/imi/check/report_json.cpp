#include "tools/imi/check/report_json.hpp"

#include "library/check/report.hpp"
#include "spec/print.hpp"

#include <algorithm>

namespace imi::tool {

namespace {

using engine::checks::Answer;
using engine::checks::Witness;
using library::Question;

constexpr std::size_t width_of_a_json_term = 10'000;

Json witness_json(const library::Language& language, const Witness& witness) {
  const spec::Spec& spec = language.spec();
  const auto text = [&](const spec::Term& term) {
    return term.size() <= width_of_a_json_term
               ? spec::to_text(spec.signature, term, witness.variables)
               : spec::to_brief_text(spec.signature, term, witness.variables);
  };
  const auto source = [&](const spec::Term& term) {
    return library::with_quotations(language, term, witness.variables, width_of_a_json_term);
  };
  Json derivations = Json::array();
  for (const engine::checks::Derivation& derivation : witness.derivations) {
    Json steps = Json::array();
    for (const engine::checks::Step& step : derivation) {
      Json position = Json::array();
      for (const std::uint32_t index : step.position) {
        position.push(index + 1);
      }
      const spec::Axiom* axiom = step.axiom ? &spec.axioms[*step.axiom] : nullptr;
      steps.push(
          Json::object({{"term", text(step.result)},
                        {"position", position},
                        {"axiom", axiom != nullptr ? Json(axiom->name) : Json()},
                        {"location", axiom != nullptr ? to_json(axiom->location) : Json()}}));
    }
    derivations.push(std::move(steps));
  }
  Json values = Json::array();
  for (const auto& [label, term] : witness.exhibits) {
    values.push(Json::object({{"name", label}, {"term", text(term)}, {"source", source(term)}}));
  }
  return Json::object({{"term", text(witness.term)},
                       {"source", source(witness.term)},
                       {"derivations", derivations},
                       {"values", values}});
}

Json notes_json(const std::vector<spec::Note>& notes) {
  Json json = Json::array();
  for (const spec::Note& note : notes) {
    json.push(Json::object({{"message", note.message}, {"location", to_json(note.location)}}));
  }
  return json;
}

Json finding_json(const library::Language& language, const library::Finding& finding) {
  const engine::checks::Verdict& verdict = finding.verdict;
  Json json = Json::object();
  if (finding.law != nullptr) {
    json.set("name", finding.law->name).set("location", to_json(finding.law->location));
  }
  json.set("verdict", library::name_of(verdict.answer)).set("reason", verdict.reason);
  json.set("witness", verdict.witness ? witness_json(language, *verdict.witness) : Json());
  return json.set("details", notes_json(verdict.details)).set("proof", notes_json(verdict.proof));
}

/// The laws together are refuted if one is, and proved if all are.
Json laws_json(const library::Language& language, const library::CheckReport& report) {
  Json laws = Json::array();
  Answer overall = Answer::proved;
  for (const library::Finding& finding : report.findings) {
    if (finding.law == nullptr) {
      continue;
    }
    laws.push(finding_json(language, finding));
    if (overall != Answer::refuted && finding.verdict.answer != Answer::proved) {
      overall = finding.verdict.answer;
    }
  }
  return Json::object({{"verdict", library::name_of(overall)}, {"laws", laws}});
}

} // namespace

Json to_json(const library::Language& language, std::span<const Question> questions,
             const library::CheckReport& report) {
  const auto was_asked = [&](Question question) {
    return std::find(questions.begin(), questions.end(), question) != questions.end();
  };
  Json json = Json::object();
  for (const library::Finding& finding : report.findings) {
    if (finding.law == nullptr) {
      json.set(library::name_of(finding.question), finding_json(language, finding));
    }
  }
  if (was_asked(Question::laws)) {
    json.set("laws", laws_json(language, report));
  }
  if (was_asked(Question::lint)) {
    Json warnings = Json::array();
    for (const spec::Diagnostic& warning : report.warnings) {
      warnings.push(to_json(warning));
    }
    json.set("lint", Json::object({{"warnings", warnings}}));
  }
  return json;
}

} // namespace imi::tool
