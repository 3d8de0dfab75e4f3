#pragma once

#include "spec/load.hpp"
#include "spec/rec/scanner.hpp"
#include "spec/signature.hpp"

#include <functional>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace imi::spec::rec {

/// Reads `f(a, g(b))` and checks its sorts, bottom up and on a stack of its own.
class TermReader {
public:
  /// Gives the variable that a bare name stands for, if any.
  using VariableLookup = std::function<std::optional<SortedTerm>(std::string_view name, Span span)>;

  /// The signature must not gain symbols while the reader lives.
  explicit TermReader(const Signature& signature);

  /// Both throw Mistake. `variable_names` serves the hint for an unknown name.
  SortedTerm read(Scanner& scanner, const VariableLookup& variable,
                  std::span<const std::string> variable_names);
  SortedTerm read_ground(Scanner& scanner) { return read(scanner, nullptr, {}); }

  [[nodiscard]] bool is_symbol(std::string_view name) const { return symbols_.contains(name); }

private:
  using Overloads = std::vector<SymbolId>;

  /// A call whose bracket is still open.
  struct Call {
    const Overloads* overloads;
    std::uint32_t begin;
    std::uint32_t first_argument;
  };

  const Overloads& overloads_of(const Scanner& scanner, std::string_view name, Span span,
                                std::span<const std::string> variable_names) const;
  void push(SortedTerm term);
  void apply(const Scanner& scanner, const Call& call, bool keep_span);
  [[noreturn]] void explain_misfit(const Scanner& scanner, const Call& call) const;

  const Signature& signature_;
  std::unordered_map<std::string_view, Overloads> symbols_;
  std::vector<Term> constants_; ///< By symbol. Ground terms share them, which halves big files.
  std::vector<Call> calls_;
  std::vector<Term> arguments_;
  std::vector<SortId> sorts_; ///< Of the arguments.
};

/// The error for a name that nothing declares, with the nearest of `known` as a hint.
Diagnostic unknown_name(Location location, std::string_view what,
                        std::span<const std::string> known);

} // namespace imi::spec::rec
