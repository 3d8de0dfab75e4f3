#include "tools/imi/repl/lookup.hpp"

#include "library/language.hpp"
#include "spec/print.hpp"
#include "tools/imi/help.hpp"
#include "tools/imi/profile.hpp"
#include "tools/imi/trace/text.hpp"

#include <fmt/core.h>

#include <set>

namespace imi::tool::repl {
namespace {

std::string indented(std::string_view text) {
  std::string lines = "  ";
  for (const char byte : text) {
    lines += byte == '\n' ? "\n  " : std::string_view(&byte, 1);
  }
  return lines + "\n";
}

std::string heading(const std::string& text, const spec::Location& location) {
  return fmt::format("{}   -- {}\n", text, location.source ? line_text(location) : "built in");
}

std::string describe_sort(const spec::Signature& signature, const spec::Sort& sort) {
  std::string text = heading("sort " + sort.name, sort.location);
  for (const spec::SymbolId constructor : sort.constructors) {
    text += indented(spec::profile_text(signature, constructor));
  }
  return text;
}

std::string describe_symbol(const spec::Spec& spec, spec::SymbolId symbol) {
  std::string text =
      heading(spec::profile_text(spec.signature, symbol), spec.signature.symbol(symbol).location);
  for (const spec::AxiomId axiom : spec.axioms_of(symbol)) {
    text += indented(written_text(spec.signature, spec.axioms[axiom]));
  }
  return text;
}

} // namespace

std::vector<std::string> declared_names(const spec::Spec& spec) {
  std::set<std::string> names;
  for (spec::SortId sort = spec::bool_sort; sort < spec.signature.sort_count(); ++sort) {
    names.insert(spec.signature.sort(sort).name);
  }
  for (spec::SymbolId symbol = 0; symbol < spec.signature.symbol_count(); ++symbol) {
    names.insert(spec.signature.symbol(symbol).name);
  }
  return {names.begin(), names.end()};
}

std::vector<std::string> operation_names(const spec::Spec& spec) {
  std::set<std::string> names;
  for (spec::SymbolId id = 0; id < spec.signature.symbol_count(); ++id) {
    if (spec.signature.symbol(id).kind == spec::SymbolKind::operation) {
      names.insert(spec.signature.symbol(id).name);
    }
  }
  return {names.begin(), names.end()};
}

std::string describe(const spec::Spec& spec, const std::string& name) {
  std::string text;
  for (spec::SortId sort = spec::bool_sort; sort < spec.signature.sort_count(); ++sort) {
    if (spec.signature.sort(sort).name == name) {
      text += describe_sort(spec.signature, spec.signature.sort(sort));
    }
  }
  for (const spec::SymbolId symbol : spec.signature.symbols_named(name)) {
    text += describe_symbol(spec, symbol);
  }
  for (const spec::Axiom& axiom : spec.axioms) {
    if (axiom.name == name) {
      text += heading("axiom " + name, axiom.location);
      text += indented(written_text(spec.signature, axiom));
    }
  }
  if (text.empty()) {
    library::refuse(fmt::format("the spec has no sort, symbol or axiom {}{}", name,
                                did_you_mean(name, declared_names(spec))));
  }
  return text;
}

} // namespace imi::tool::repl
