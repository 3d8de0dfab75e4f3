#pragma once

#include "imi/imi.hpp"
#include "library/language.hpp"

namespace imi {

struct Spec::Data {
  std::unique_ptr<const library::Language> language;
};

struct Term::Data {
  Spec owner;
  spec::Term term;
  spec::SourcePtr source; ///< What its spans refer to, if they all refer to one.
};

/// The way between the public classes and what they wrap.
struct Access {
  static Spec wrap(std::unique_ptr<const library::Language> language) {
    return Spec(std::make_shared<const Spec::Data>(Spec::Data{std::move(language)}));
  }
  static Term wrap(Spec owner, spec::Term term, spec::SourcePtr source = {}) {
    return Term(std::make_shared<const Term::Data>(
        Term::Data{std::move(owner), std::move(term), std::move(source)}));
  }
  static const library::Language& language(const Spec& owner) { return *owner.data_->language; }
  static const spec::Signature& signature(const Spec& owner) {
    return language(owner).spec().signature;
  }
  /// Throws Error if the term belongs to another spec, in which its symbols mean something else.
  static const Term::Data& unwrap(const Spec& owner, const Term& term) {
    if (term.data_->owner.data_ != owner.data_) {
      throw Error("the term belongs to another spec");
    }
    return *term.data_;
  }
};

/// Gives what `action(diagnostics)` gives. Its errors, and a Refusal, become an Error.
template <class Action>
auto throwing_errors(Action action) {
  spec::Diagnostics diagnostics;
  try {
    auto result = action(diagnostics);
    if (!diagnostics.has_errors()) {
      return result;
    }
  } catch (const spec::Refusal& refusal) {
    diagnostics.add(refusal.diagnostic());
  }
  std::string messages;
  for (const spec::Diagnostic& diagnostic : diagnostics.all()) {
    messages += spec::render(diagnostic);
  }
  throw Error(messages);
}

inline std::chrono::steady_clock::time_point deadline_after(std::chrono::milliseconds time) {
  constexpr std::chrono::milliseconds for_ever = std::chrono::years(100); // More would overflow.
  return std::chrono::steady_clock::now() + std::min(time, for_ever);
}

/// Whether a term of the first sort may stand where the second is wanted.
inline bool sort_fits(spec::SortId given, spec::SortId wanted) {
  return given == spec::any_sort || spec::is_subsort(given, wanted);
}

} // namespace imi
