#pragma once

#include "engine/rewriter.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace imi::engine::reference {

/// An answer about all the instances of a term. For a ground term it is never `maybe`.
enum class Answer : std::uint8_t { no, maybe, yes };

/// Whether a normal form's head may become another once its variables have values.
bool is_unknown(const spec::Signature& signature, const spec::Term& normal_form);
/// Whether it, or a part of it, may still be rewritten once its variables have values.
bool may_rewrite(const spec::Signature& signature, const spec::Term& normal_form);
/// Whether two normal forms are equal.
Answer are_equal(const spec::Signature& signature, const spec::Term& a, const spec::Term& b);
/// apply_primitive, with `==` and `!=` decided on open terms too where all instances agree.
Outcome apply_builtin(const spec::Signature& signature, spec::SymbolId symbol,
                      std::span<const spec::Term> arguments, const Settings& settings);

/// Matches patterns against normal forms. A null binding is a variable that is still free.
class Matcher {
public:
  explicit Matcher(const spec::Spec& spec) : spec_(spec) {}

  Answer match(std::span<const spec::Term> patterns, std::span<const spec::Term> subjects,
               std::span<spec::Term> bindings);
  Answer match(const spec::Term& pattern, const spec::Term& subject,
               std::span<spec::Term> bindings) {
    return match({&pattern, 1}, {&subject, 1}, bindings);
  }

  /// After a `yes`: the span of what the patterns' first located constructor matched.
  [[nodiscard]] std::optional<spec::Span> place() const { return place_; }

private:
  struct Pair {
    const spec::Term* pattern;
    const spec::Term* subject;
    /// Inside an open call a clash proves nothing, since an instance may be rewritten to fit.
    Answer at_worst;
  };

  void schedule(std::span<const spec::Term> patterns, std::span<const spec::Term> subjects,
                Answer at_worst);
  Answer match_head(const Pair& pair, std::span<spec::Term> bindings);

  const spec::Spec& spec_;
  std::vector<Pair> waiting_;
  std::optional<spec::Span> place_;
};

} // namespace imi::engine::reference
