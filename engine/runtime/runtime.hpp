#pragma once

#include "engine/rewriter.hpp"
#include "engine/runtime/heap.hpp"
#include "engine/runtime/representation.hpp"

#include <functional>
#include <span>
#include <vector>

namespace imi::engine {

/// What compiled code needs besides itself, whether it was made in process or by a C compiler:
/// the heap, and the slow half of the built-in operations. Whatever ends a run throws Halt.
class Runtime {
public:
  /// `stack_roots` forwards the values that compiled code holds.
  Runtime(Representation& representation, const Settings& settings, Heap::Roots stack_roots,
          Heap::Pace pace = Heap::Pace::normal);

  [[nodiscard]] Heap& heap() { return heap_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }

  /// Gives an operation's normal form on arguments that are normal forms.
  using Call = std::function<Word(spec::SymbolId, std::span<const Word>)>;
  /// Builds a ground term bottom-up. It holds no lazy argument and no built-in operation.
  Word evaluate(const spec::Term& term, const Call& call);

  /// A strict built-in operation. `sort` is that of its arguments of any sort.
  Word primitive(spec::SymbolId symbol, std::span<const Word> arguments, spec::SortId sort,
                 Word place);
  [[noreturn]] void stuck(spec::SymbolId symbol, std::span<const Word> arguments, spec::SortId sort,
                          Word place);
  /// What a catch hands to its second argument.
  Word caught_error(std::string text);

private:
  Word build(spec::SymbolId symbol, std::span<const Word> arguments, Word place);
  Word build_literal(const spec::Term& literal);
  bool equal(Word a, Word b, spec::SortId sort);
  [[nodiscard]] std::optional<int> compare_immediates(Word a, Word b) const;
  std::vector<spec::Term> read_arguments(spec::SymbolId symbol, std::span<const Word> arguments,
                                         spec::SortId sort);

  struct Comparison {
    Word a;
    Word b;
    spec::SortId sort;
  };

  Representation& representation_;
  const Settings& settings_;
  std::vector<Word> held_; ///< Roots: values that C++ holds while it allocates.
  std::vector<Comparison> comparisons_;
  Heap heap_;
};

} // namespace imi::engine
