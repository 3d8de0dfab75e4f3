#include "library/check/report.hpp"
#include "library/interface/access.hpp"
#include "spec/characters.hpp"
#include "spec/print.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace imi {

namespace {

Spec load_spec(const std::function<spec::SourcePtr()>& read) {
  return Access::wrap(throwing_errors([&](spec::Diagnostics& diagnostics) {
    return library::Language::load(read(), diagnostics);
  }));
}

/// The built-in operations on any sort need their `a` arguments to agree.
bool takes_sorts(const spec::Symbol& symbol, const std::vector<spec::SortId>& sorts) {
  spec::SortId shared = spec::any_sort;
  return std::ranges::equal(symbol.parameters, sorts,
                            [&](const spec::Parameter& parameter, spec::SortId given) {
                              if (parameter.sort != spec::any_sort) {
                                return sort_fits(given, parameter.sort);
                              }
                              if (sort_fits(given, shared)) {
                                return true;
                              }
                              return sort_fits(std::exchange(shared, given), given);
                            });
}

spec::SymbolId choose_symbol(const spec::Signature& signature, const std::string& name,
                             const std::vector<spec::SortId>& sorts) {
  std::vector<spec::SymbolId> fitting;
  std::string profiles;
  for (const spec::SymbolId id : signature.symbols_named(name)) {
    profiles += "\n  " + spec::profile_text(signature, id);
    if (takes_sorts(signature.symbol(id), sorts)) {
      fitting.push_back(id);
    }
  }
  if (profiles.empty()) {
    throw Error("the spec has no symbol " + name);
  }
  // A declared symbol hides a built-in one, and one on NAT is closer than one on INT.
  const auto rank = [&](spec::SymbolId id) {
    const spec::Symbol& symbol = signature.symbol(id);
    return std::tuple(
        id >= signature.first_declared_symbol(), symbol.builtin != spec::Builtin::subtract_natural,
        std::ranges::count(symbol.parameters, spec::nat_sort, &spec::Parameter::sort));
  };
  std::ranges::sort(fitting, std::greater(), rank);
  if (fitting.size() == 1 || (fitting.size() > 1 && rank(fitting[0]) != rank(fitting[1]))) {
    return fitting.front();
  }
  std::vector<std::string> names;
  names.reserve(sorts.size());
  for (const spec::SortId sort : sorts) {
    names.push_back(signature.sort(sort).name);
  }
  throw Error(fmt::format("{}({}) fits {} of these:{}", name, fmt::join(names, ", "),
                          fitting.empty() ? "none" : "more than one", profiles));
}

} // namespace

Spec Spec::load(const std::filesystem::path& path) {
  return load_spec([&] { return spec::read_source(path); });
}

Spec Spec::from_text(std::string text, std::string file_name) {
  return load_spec([&] { return spec::decode_source(std::move(file_name), std::move(text)); });
}

std::string Spec::name() const {
  return data_->language->spec().name;
}

Term Spec::parse(std::string program, std::string file_name) const {
  return throwing_errors([&](spec::Diagnostics& diagnostics) {
    const spec::SourcePtr source = spec::decode_source(std::move(file_name), std::move(program));
    return Access::wrap(*this, data_->language->parse(source, diagnostics), source);
  });
}

std::string Spec::unparse(const Term& term) const {
  return throwing_errors([&](spec::Diagnostics&) {
    return data_->language->syntax().unparse(Access::unwrap(*this, term).term);
  });
}

Term Spec::term(std::string text) const {
  return throwing_errors([&](spec::Diagnostics& diagnostics) {
    const spec::SourcePtr source = spec::decode_source("<term>", std::move(text));
    return Access::wrap(*this, data_->language->read_term(source, diagnostics), source);
  });
}

Term Spec::apply(std::string_view symbol, const std::vector<Term>& arguments) const {
  const spec::Signature& signature = Access::signature(*this);
  std::vector<spec::Term> terms;
  std::vector<spec::SortId> sorts;
  for (const Term& argument : arguments) {
    terms.push_back(Access::unwrap(*this, argument).term);
    sorts.push_back(spec::sort_of(signature, terms.back()));
  }
  const spec::SymbolId chosen = choose_symbol(signature, spec::normalise_name(symbol), sorts);
  return Access::wrap(*this, spec::Term::apply(chosen, terms));
}

Term Spec::integer(std::int64_t value) const {
  return Access::wrap(*this, spec::Term::integer(value));
}

Term Spec::boolean(bool value) const {
  return Access::wrap(*this, spec::Term::apply(value ? spec::true_symbol : spec::false_symbol));
}

Term Spec::identifier(std::string name) const {
  return Access::wrap(*this, spec::Term::identifier(std::move(name)));
}

Term Spec::string(std::string text) const {
  return Access::wrap(*this, spec::Term::string(std::move(text)));
}

Verdict Spec::check(Question question, std::chrono::milliseconds time) const {
  static_assert(static_cast<int>(Question::termination) ==
                static_cast<int>(library::Question::termination));
  static_assert(static_cast<int>(Verdict::Answer::unknown) ==
                static_cast<int>(engine::checks::Answer::unknown));
  return throwing_errors([&](spec::Diagnostics&) {
    const std::array asked{static_cast<library::Question>(question)};
    const library::Finding finding =
        library::check(*data_->language, asked, {.deadline = deadline_after(time)}).findings.at(0);
    const engine::checks::Verdict& found = finding.verdict;
    Verdict verdict{.answer = static_cast<Verdict::Answer>(found.answer),
                    .reason = found.reason,
                    .report = library::describe(*data_->language, finding)};
    if (found.witness && found.witness->term.is_ground()) {
      verdict.witness = Access::wrap(*this, found.witness->term);
    }
    return verdict;
  });
}

} // namespace imi
