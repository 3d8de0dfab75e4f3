#include "tools/imi/trace/text.hpp"

#include "spec/print.hpp"
#include "tools/imi/profile.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::tool {

std::string written_text(const spec::Signature& signature, const spec::Axiom& axiom) {
  const auto& [source, span] = axiom.location;
  if (!source || !span.known()) {
    return spec::to_text(signature, axiom);
  }
  const std::uint32_t first = source->position(span.begin).line;
  const std::size_t indent = source->line(first).find_first_not_of(" \t");
  std::string text(source->line(first).substr(indent));
  for (std::uint32_t number = first + 1; source->line_start(number) < span.end; ++number) {
    const std::string_view line = source->line(number);
    text += "\n";
    text += line.substr(std::min({indent, line.find_first_not_of(" \t"), line.size()}));
  }
  return text;
}

std::string step_text(const spec::Spec& spec, std::uint64_t number, const engine::Step& step,
                      const spec::SourcePtr& input, std::size_t width) {
  const spec::Axiom& axiom = spec.axioms[step.axiom];
  const std::string place = step.place.known() ? ", at " + line_text({input, step.place}) : "";
  return fmt::format("{}. {} ({}), depth {}{}\n     {}\n  -> {}\n", number, axiom.name,
                     line_text(axiom.location), step.depth, place,
                     spec::to_brief_text(spec.signature, step.redex(), {}, width),
                     spec::to_brief_text(spec.signature, step.result(spec), {}, width));
}

} // namespace imi::tool
