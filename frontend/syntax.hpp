#pragma once

#include "spec/diagnostic.hpp"
#include "spec/load.hpp"
#include "spec/spec.hpp"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace imi::frontend {

struct Token {
  std::string kind; ///< A token class's name, or a literal in quotes.
  spec::Span span;
};

/// A spec's grammar, ready to read and print programs. Threads may share one.
class Syntax {
public:
  /// Reports what is wrong with the grammar, such as a bad regular expression. The spec's
  /// signature and grammar must be complete, and the spec must outlive this.
  Syntax(const spec::Spec& spec, spec::Diagnostics& diagnostics);
  Syntax(const Syntax&) = delete;
  Syntax& operator=(const Syntax&) = delete;
  ~Syntax();

  [[nodiscard]] std::vector<Token> tokenize(const spec::Location& text,
                                            spec::Diagnostics& diagnostics) const;
  /// Null if there were errors. Every node has its span. `used`, if given, gets a mark for each
  /// production in the parse.
  [[nodiscard]] spec::Term parse(const spec::Location& text, spec::Diagnostics& diagnostics,
                                 std::optional<spec::NonterminalId> start = {},
                                 std::vector<bool>* used = nullptr) const;
  [[nodiscard]] std::vector<spec::SortedTerm> parse_quotation(const spec::Quotation& quotation,
                                                              spec::Diagnostics& diagnostics) const;
  /// Program text with the fewest brackets. A part that is not syntax is printed as a term.
  [[nodiscard]] std::string unparse(const spec::Term& term,
                                    std::span<const spec::Variable> variables = {}) const;

private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

} // namespace imi::frontend
