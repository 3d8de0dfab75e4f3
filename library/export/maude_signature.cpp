#include "library/export/maude_signature.hpp"

#include "library/export/maude_builtins.hpp"

#include <fmt/format.h>

#include <array>

namespace imi::library {

MaudeSignature::MaudeSignature(const Excerpt& excerpt, Names& names)
    : excerpt_(excerpt), names_(names) {
  for (const spec::SymbolId id : excerpt.symbols) {
    add_operator(names.symbol(id), excerpt.signature.symbol(id));
  }
}

std::string MaudeSignature::sort(spec::SortId id) const {
  constexpr std::array builtin_sorts{"Bool", "Bool", "Nat", "Int", "Qid", "String"};
  return id < spec::first_declared_sort ? builtin_sorts.at(id) : names_.sort(id);
}

const std::string& MaudeSignature::error(spec::SortId id) {
  const auto [place, is_new] = errors_.try_emplace(widened(id));
  if (is_new) {
    place->second = names_.claim("error-" + sort(widened(id)));
  }
  return place->second;
}

void MaudeSignature::add_operator(std::string name, const spec::Symbol& symbol) {
  Operator op{std::move(name), symbol.parameters, symbol.result, {}};
  if (symbol.kind == spec::SymbolKind::constructor) {
    op.attributes.emplace_back("ctor");
  }
  std::vector<std::size_t> strict;
  for (std::size_t i = 0; i < symbol.arity(); ++i) {
    if (!symbol.parameters[i].lazy || (i == 0 && symbol.builtin == spec::Builtin::catch_error)) {
      strict.push_back(i + 1);
    }
  }
  if (strict.size() < symbol.arity()) {
    strict.push_back(0);
    op.attributes.push_back(fmt::format("strat ({})", fmt::join(strict, " ")));
  }
  operators_.push_back(std::move(op));
}

std::optional<std::string> MaudeSignature::builtin(spec::SymbolId id, spec::SortId instance) {
  const spec::Builtin code = excerpt_.signature.symbol(id).builtin;
  instance = widened(instance);
  const std::optional<MaudeBuiltin> definition = maude_builtin(code, instance);
  if (!definition) {
    return std::nullopt;
  }
  const auto [place, is_new] = builtins_.try_emplace({code, instance});
  if (is_new) {
    spec::Symbol symbol = excerpt_.signature.symbol(excerpt_.signature.builtin(code));
    for (spec::Parameter& parameter : symbol.parameters) {
      parameter.sort = parameter.sort == spec::any_sort ? instance : parameter.sort;
    }
    symbol.result = symbol.result == spec::any_sort ? instance : symbol.result;
    place->second = names_.claim(std::string(definition->name) +
                                 (instance == spec::any_sort ? "" : "-" + sort(instance)));
    add_operator(place->second, symbol);
    builtin_equations_ += instantiate(definition->equations, operators_.back(), instance);
  }
  return place->second;
}

std::string MaudeSignature::instantiate(std::string_view equations, const Operator& op,
                                        spec::SortId instance) {
  std::string text = "  ";
  for (std::size_t i = 0; i < equations.size(); ++i) {
    switch (equations[i]) {
    case '@':
      text += op.name;
      break;
    case '$':
      text += sort(instance);
      break;
    case '!':
      text += error(op.result);
      break;
    case '#': {
      const char letter = equations[++i];
      const spec::Parameter& parameter = op.parameters.at(static_cast<std::size_t>(letter - 'A'));
      text += fmt::format("{}:{}", letter,
                          parameter.lazy ? kind(parameter.sort) : sort(parameter.sort));
      break;
    }
    case '\n':
      text += " .\n  ";
      break;
    default:
      text += equations[i];
    }
  }
  return text + " .\n";
}

std::string MaudeSignature::propagation(const Operator& op) {
  std::string text;
  for (std::size_t failed = 0; failed < op.parameters.size(); ++failed) {
    if (op.parameters[failed].lazy) {
      continue;
    }
    std::vector<std::string> arguments;
    for (const auto& [own, lazy] : op.parameters) {
      const std::size_t i = arguments.size();
      arguments.push_back(
          i == failed ? error(own) + "(M:String)"
                      : fmt::format("X{}:{}", i + 1, i < failed && !lazy ? sort(own) : kind(own)));
    }
    text += fmt::format("  eq {}({}) = {}(M:String) .\n", op.name, fmt::join(arguments, ", "),
                        error(op.result));
  }
  return text;
}

std::string MaudeSignature::support_equations() {
  std::string text;
  if (!builtin_equations_.empty()) {
    const bool tests_ascii = builtin_equations_.find("ascii?") != std::string::npos;
    text += fmt::format("\n  --- The built-in operations.\n{}{}", builtin_equations_,
                        tests_ascii ? maude_ascii_test : "");
  }
  if (!errors_.empty()) {
    text += "\n  --- An error passes up through strict arguments, the leftmost first.\n";
    for (const Operator& op : operators_) {
      text += propagation(op);
    }
    const std::string text_error = error(spec::string_sort);
    for (const auto& [id, name] : errors_) {
      text += fmt::format("  eq {0}({1}(M:String)) = {0}(M:String) .\n", name, text_error);
    }
  }
  return text;
}

std::string MaudeSignature::declarations() const {
  std::string text;
  for (const spec::SortId id : excerpt_.sorts) {
    if (id >= spec::first_declared_sort) {
      text += fmt::format("  sort {} .\n", sort(id));
    }
  }
  text += "\n";
  for (const Operator& op : operators_) {
    text += fmt::format("  op {} :", op.name);
    for (const auto& [own, lazy] : op.parameters) {
      text += " " + (lazy ? kind(own) : sort(own));
    }
    text += " -> " + sort(op.result);
    text +=
        op.attributes.empty() ? " .\n" : fmt::format(" [{}] .\n", fmt::join(op.attributes, " "));
  }
  for (const auto& [id, name] : errors_) {
    text += fmt::format("  op {} : String -> {} .\n", name, kind(id));
  }
  text += "\n";
  for (const auto& [name, id, is_lazy] : names_.all_variables()) {
    text += fmt::format("  var {} : {} .\n", name, is_lazy ? kind(id) : sort(id));
  }
  return text;
}

} // namespace imi::library
