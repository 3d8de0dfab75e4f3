#include "spec/rec/term_reader.hpp"

#include "spec/print.hpp"
#include "spec/rec/outline.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace imi::spec::rec {

Diagnostic unknown_name(Location location, std::string_view what,
                        std::span<const std::string> known) {
  const std::string_view name = text_at(location);
  std::string message = fmt::format("unknown {} `{}`", what, name);
  if (const auto nearest = nearest_name(name, known)) {
    message += fmt::format("; did you mean `{}`?", *nearest);
  }
  return {.location = std::move(location), .message = std::move(message)};
}

TermReader::TermReader(const Signature& signature)
    : signature_(signature), constants_(signature.symbol_count()) {
  for (SymbolId id = signature.first_declared_symbol(); id < signature.symbol_count(); ++id) {
    symbols_[signature.symbol(id).name].push_back(id);
    if (signature.symbol(id).arity() == 0) {
      constants_[id] = Term::apply(id);
    }
  }
}

SortedTerm TermReader::read(Scanner& scanner, const VariableLookup& variable,
                            std::span<const std::string> variable_names) {
  calls_.clear();
  arguments_.clear();
  sorts_.clear();
  const bool in_rule = variable != nullptr;
  while (true) {
    const std::string_view name = scanner.peek_name();
    if (name.empty()) {
      scanner.expected("a term");
    }
    const std::uint32_t begin = scanner.offset();
    scanner.advance(name.size());
    const Span span{begin, scanner.last_end()};
    const bool has_brackets = scanner.accept('(');
    if (auto bound = in_rule && !has_brackets ? variable(name, span) : std::nullopt) {
      push(*std::move(bound));
    } else {
      const Call call{&overloads_of(scanner, name, span, variable_names), begin,
                      static_cast<std::uint32_t>(arguments_.size())};
      if (has_brackets && !scanner.accept(')')) {
        calls_.push_back(call);
        continue;
      }
      apply(scanner, call, in_rule);
    }
    while (!calls_.empty() && scanner.accept(')')) {
      apply(scanner, calls_.back(), in_rule);
      calls_.pop_back();
    }
    if (calls_.empty()) {
      return {std::move(arguments_.back()), sorts_.back()};
    }
    if (!scanner.accept(',') && !scanner.accept(';')) {
      scanner.expected("`,` or `)`");
    }
  }
}

const TermReader::Overloads&
TermReader::overloads_of(const Scanner& scanner, std::string_view name, Span span,
                         std::span<const std::string> variable_names) const {
  if (const auto found = symbols_.find(name); found != symbols_.end()) {
    return found->second;
  }
  if (const auto found = symbols_.find(normalise_name(name)); found != symbols_.end()) {
    return found->second;
  }
  std::vector<std::string> known(variable_names.begin(), variable_names.end());
  if (std::ranges::find(known, name) != known.end()) {
    throw Mistake{{.location = scanner.locate(span),
                   .message = fmt::format("the variable `{}` takes no arguments", name)}};
  }
  for (SymbolId id = signature_.first_declared_symbol(); id < signature_.symbol_count(); ++id) {
    known.push_back(signature_.symbol(id).name);
  }
  throw Mistake{unknown_name(scanner.locate(span), "name", known)};
}

void TermReader::push(SortedTerm term) {
  arguments_.push_back(std::move(term.term));
  sorts_.push_back(term.sort);
}

void TermReader::apply(const Scanner& scanner, const Call& call, bool keep_span) {
  const auto sorts = std::span(sorts_).subspan(call.first_argument);
  const auto fitting = std::ranges::find_if(*call.overloads, [&](SymbolId id) {
    return std::ranges::equal(signature_.symbol(id).parameters, sorts, {}, &Parameter::sort);
  });
  if (fitting == call.overloads->end()) {
    explain_misfit(scanner, call);
  }
  Term term = sorts.empty() && !keep_span
                  ? constants_[*fitting]
                  : Term::apply(*fitting, std::span(arguments_).subspan(call.first_argument),
                                {call.begin, scanner.last_end()});
  arguments_.resize(call.first_argument);
  sorts_.resize(call.first_argument);
  push({std::move(term), signature_.symbol(*fitting).result});
}

void TermReader::explain_misfit(const Scanner& scanner, const Call& call) const {
  const auto sorts = std::span(sorts_).subspan(call.first_argument);
  const Symbol& symbol = signature_.symbol(call.overloads->front());
  Span span{call.begin, call.begin + static_cast<std::uint32_t>(symbol.name.size())};
  std::string message;
  if (call.overloads->size() > 1) {
    std::vector<std::string_view> names;
    for (const SortId sort : sorts) {
      names.emplace_back(signature_.sort(sort).name);
    }
    message = fmt::format("no `{}` takes the arguments ({})", symbol.name, fmt::join(names, ", "));
  } else if (symbol.arity() != sorts.size()) {
    message = fmt::format("`{}` takes {} argument{}, but is given {}", symbol.name, symbol.arity(),
                          symbol.arity() == 1 ? "" : "s", sorts.size());
  } else {
    std::size_t index = 0;
    while (symbol.parameters[index].sort == sorts[index]) {
      ++index;
    }
    if (const Span argument = arguments_[call.first_argument + index].span(); argument.known()) {
      span = argument;
    }
    message = fmt::format("argument {} of `{}` has sort {}, but {} is wanted", index + 1,
                          symbol.name, signature_.sort(sorts[index]).name,
                          signature_.sort(symbol.parameters[index].sort).name);
  }
  Diagnostic diagnostic{.location = scanner.locate(span), .message = std::move(message)};
  for (const SymbolId id : *call.overloads) {
    diagnostic.notes.push_back({signature_.symbol(id).location,
                                fmt::format("declared as `{}`", profile_text(signature_, id))});
  }
  throw Mistake{std::move(diagnostic)};
}

} // namespace imi::spec::rec
