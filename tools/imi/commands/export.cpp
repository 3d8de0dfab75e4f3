#include "library/export/export.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/text_result.hpp"

namespace imi::tool {

namespace {

std::vector<library::TermToReduce> terms_to_export(const Arguments& arguments,
                                                   const library::Language& language) {
  std::vector<library::TermToReduce> terms;
  for (const std::string& text : arguments.all("TERM")) {
    const Input term = load_term(language, text);
    terms.push_back({term.term, term.location.source});
  }
  for (const std::string& path : arguments.all("--program")) {
    const Input program = load_program(language, path);
    terms.push_back({library::run_call(language, program.term), program.location.source});
  }
  return terms;
}

Status export_for_other_tool(const Arguments& arguments) {
  const std::string name = arguments.all("--to").back();
  const auto format = name == "maude" ? library::ExportFormat::maude
                      : name == "ari" ? library::ExportFormat::ari
                                      : library::ExportFormat::rec;
  const auto language = load_spec(arguments.all("SPEC").front());
  spec::Diagnostics diagnostics;
  if (const std::optional<std::string> text = library::export_spec(
          language->spec(), format, terms_to_export(arguments, *language), diagnostics)) {
    deliver_text(arguments, name, *text);
  }
  return report(diagnostics);
}

} // namespace

Command export_command() {
  const std::vector<Option> own{
      spec_operand(),
      {"TERM", "", "a term to reduce; with one, only the axioms that it can use are exported",
       false, true},
      {"--to", "FORMAT", "the other tool's format", true, false, {"maude", "ari", "rec"}},
      {"--program", "FILE", "like a TERM, for the run of this program", false, true},
  };
  return {"export",
          "Write a spec for Maude, or in the ARI or REC format",
          joined({own, text_result_options()}),
          {"imi export --to maude pl0-paper --program gcd.pl0 | maude",
           "imi export --to ari factorial.rec -o factorial.ari"},
          export_for_other_tool};
}

} // namespace imi::tool
