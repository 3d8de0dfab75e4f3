#pragma once

#include "engine/runtime/region.hpp"
#include "engine/runtime/word.hpp"

#include <functional>
#include <vector>

namespace imi::engine {

/// Bump allocation under a generational copying collector.
///
/// Objects are born in the nursery, and a minor collection moves the live ones to the old space.
/// Terms do not change once built, so an old object cannot point to a young one and there is no
/// write barrier. The one exception is a field that holds hole_word, which is filled later: the
/// collector remembers such a field when it moves the object. Objects outside the heap (the
/// constant pool) point only to each other, and are left alone.
class Heap {
public:
  /// Calls forward() on every root.
  using Roots = std::function<void(Heap&)>;
  /// The second is for testing the collector, and the code that feeds it.
  enum class Pace : std::uint8_t { normal, collect_at_every_allocation };

  Heap(std::size_t memory_limit, Roots roots, Pace pace = Pace::normal);

  /// Compiled code allocates from `next` up to `limit` itself.
  Word* next = nullptr;
  Word* limit = nullptr;

  /// May collect. The caller fills in all the words before the next allocation.
  Word* allocate(std::size_t words) {
    if (static_cast<std::size_t>(limit - next) < words) {
      collect(words);
    }
    return std::exchange(next, next + words);
  }

  /// Moves what `slot` points to, if it is being collected, and updates the slot.
  void forward(Word& slot) {
    if (is_object(slot) && (young_.holds(slot) || condemned_.holds(slot))) {
      slot = move(slot);
    }
  }

  /// Stacks count against the memory limit too. Halts if the bytes do not fit.
  void add_stack_bytes(std::size_t bytes);
  /// Drops every object, and starts the statistics again.
  void clear();

  [[nodiscard]] std::size_t peak_bytes() const { return std::max(peak_bytes_, used_bytes()); }
  [[nodiscard]] std::uint64_t collections() const { return collections_; }

private:
  struct Range {
    Word begin = 0;
    Word bytes = 0;
    [[nodiscard]] bool holds(Word address) const { return address - begin < bytes; }
  };

  Word move(Word object) {
    Word* from = address_of(object);
    const Word header = *from;
    if (is_object(header)) {
      return header;
    }
    Word* to = old_next_;
    const std::size_t count = field_count_in(header);
    to[0] = header;
    for (std::size_t i = 1; i <= count; ++i) {
      to[i] = from[i];
    }
    old_next_ = to + count + 1;
    return *from = object_at(to);
  }

  void collect(std::size_t words_wanted);
  void collect_young();
  void collect_all();
  void scan_from(Word* scan);
  void reset_nursery(std::size_t bytes);
  [[nodiscard]] std::size_t old_bytes() const;
  [[nodiscard]] std::size_t young_bytes() const;
  [[nodiscard]] std::size_t used_bytes() const;
  [[nodiscard]] std::size_t old_ceiling() const;

  std::size_t memory_limit_;
  Roots roots_;
  Pace pace_;
  Region nursery_;
  Region old_;
  Word* old_next_ = nullptr;
  Range young_;
  Range condemned_; ///< The old space, during a major collection.
  std::vector<Word*> old_holes_;
  std::size_t major_threshold_ = 0;
  std::size_t stack_bytes_ = 0;
  std::size_t peak_bytes_ = 0;
  std::uint64_t collections_ = 0;
};

} // namespace imi::engine
