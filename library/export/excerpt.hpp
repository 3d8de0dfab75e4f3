#pragma once

#include "library/export/export.hpp"

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace imi::library {

/// The part of a spec that is exported.
struct Excerpt {
  /// Without terms: everything, but of the prelude only what is used.
  Excerpt(const spec::Spec& whole, std::vector<TermToReduce> given);

  const spec::Spec& spec;
  const spec::Signature& signature;
  std::vector<TermToReduce> terms;
  std::vector<const spec::Axiom*> axioms{}; ///< In file order.
  std::vector<spec::SymbolId> symbols{};    ///< Declared ones, in order.
  std::set<spec::SortId> sorts{};           ///< Those of the symbols.
};

/// Left side, conditions, right side.
std::vector<spec::Term> terms_of(const spec::Axiom& axiom);

/// Reports each feature that a format lacks once, where it is first used.
class Gaps {
public:
  Gaps(std::string_view format, spec::Diagnostics& diagnostics)
      : format_(format), diagnostics_(diagnostics) {}

  void report(const std::string& feature, spec::Location location);
  /// Names a literal's sort, or a built-in operation.
  void report(const spec::Signature& signature, const spec::Term& term,
              const spec::SourcePtr& source);

private:
  std::string_view format_;
  spec::Diagnostics& diagnostics_;
  std::set<std::string> reported_;
};

} // namespace imi::library
