#include "library/export/export.hpp"

#include "library/export/writers.hpp"

#include <fmt/core.h>

namespace imi::library {

std::string write_term(const spec::Term& term, CallStyle style,
                       const std::function<std::string(const spec::Visit&)>& head) {
  const bool is_listed = style == CallStyle::listed;
  std::string text;
  spec::traverse(
      term,
      [&](const spec::Visit& visit) {
        if (visit.parent != nullptr) {
          text += is_listed ? " " : visit.index == 0 ? "(" : ", ";
        }
        text += is_listed && !visit.term.arguments().empty() ? "(" : "";
        text += head(visit);
        return visit.term.arguments().empty() ? spec::Next::skip : spec::Next::descend;
      },
      [&](const spec::Visit&) { text += ')'; });
  return text;
}

spec::Builtin builtin_of(const spec::Signature& signature, const spec::Term& term) {
  return term.is_application() ? signature.symbol(term.symbol()).builtin : spec::Builtin::none;
}

std::optional<std::string> export_spec(const spec::Spec& spec, ExportFormat format,
                                       const std::vector<TermToReduce>& terms,
                                       spec::Diagnostics& diagnostics) {
  const std::size_t earlier_errors = diagnostics.error_count();
  const Excerpt excerpt(spec, terms);
  Gaps gaps(format == ExportFormat::maude ? "Maude"
            : format == ExportFormat::ari ? "ARI"
                                          : "REC",
            diagnostics);
  for (const spec::SymbolId id : excerpt.symbols) {
    const spec::Symbol& symbol = spec.signature.symbol(id);
    if (symbol.builtin == spec::Builtin::external) {
      gaps.report(fmt::format("the external operation `{}`", symbol.name), symbol.location);
    }
  }
  if (format != ExportFormat::ari && !spec.improper_rules.empty()) {
    gaps.report("a rule whose left side is a variable, or lacks one of the right side's",
                spec.improper_rules[0].location);
  }
  std::string text = format == ExportFormat::maude ? write_maude(excerpt, gaps)
                     : format == ExportFormat::ari ? write_ari(excerpt, gaps)
                                                   : write_rec(excerpt, gaps);
  return diagnostics.error_count() > earlier_errors ? std::nullopt : std::optional(std::move(text));
}

} // namespace imi::library
