#pragma once

#include "engine/runtime/region.hpp"
#include "engine/runtime/representation.hpp"
#include "engine/runtime/word.hpp"

#include <memory_resource>
#include <span>
#include <vector>

namespace imi::engine {

/// Objects built at compile time. They never move, and identical ones share an address.
class ConstantPool {
public:
  explicit ConstantPool(Representation& representation) : representation_(representation) {}

  /// The fields are immediate words, or objects of this pool.
  Word object(Word header, std::span<const Word> fields);
  Word literal(const spec::Term& literal);
  /// A raw object that is no term, but a table for compiled code.
  Word table(std::span<const Word> entries) {
    return object(make_header(0, entries.size(), raw_bit), entries);
  }
  /// The number of objects in a word of this pool, counted as a tree; it stops growing at 2^32.
  static std::size_t size_of(Word word) { return is_object(word) ? address_of(word)[-1] : 0; }

private:
  struct Entry {
    std::size_t hash = 0;
    Word object = 0; ///< Zero if the entry is free.
  };

  Entry& entry_for(std::size_t hash, Word header, std::span<const Word> fields);
  void grow();

  Representation& representation_;
  std::pmr::monotonic_buffer_resource memory_{bulk_memory()};
  /// Open addressing: a standard set misses the cache several times for each object.
  std::pmr::vector<Entry> entries_{256, bulk_memory()};
  std::size_t count_ = 0;
};

} // namespace imi::engine
